# An image for Kubernetes: Spark's own, with isst.jar added. Untried: see docs/running/cluster.md.
#
#   docker build -t isst .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /isst
COPY pom.xml ./
COPY core core
COPY spark-jobs spark-jobs
COPY benchmarks/pom.xml benchmarks/
RUN mvn -B -q -pl spark-jobs -am -Dmaven.test.skip -Dassembly.skipAssembly package

FROM apache/spark:4.0.1
COPY --from=build /isst/spark-jobs/target/isst.jar /opt/isst/isst.jar
COPY conf /opt/isst/conf
