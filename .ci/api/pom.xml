<?xml version="1.0" encoding="UTF-8"?>
<!-- Compares the public classes of two jars, old.jar and new.jar. .ci/check-api calls it. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>isst</groupId>
  <artifactId>api-check</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <build>
    <plugins>
      <plugin>
        <groupId>com.github.siom79.japicmp</groupId>
        <artifactId>japicmp-maven-plugin</artifactId>
        <version>0.27.0</version>
        <configuration>
          <oldVersion><file><path>${old.jar}</path></file></oldVersion>
          <newVersion><file><path>${new.jar}</path></file></newVersion>
          <parameter>
            <!-- As listed in docs/reference/library.md. A name covers its nested types. -->
            <includes>
              <include>isst.Coordinate</include>
              <include>isst.Ensemble</include>
              <include>isst.FormulaModel</include>
              <include>isst.Results</include>
              <include>isst.diagnostics.Answer</include>
              <include>isst.diagnostics.Verdict</include>
              <include>isst.ensemble.Divergence</include>
              <include>isst.estimate.Estimate</include>
              <include>isst.input.InputException</include>
              <include>isst.model.custom.LanePotential</include>
              <include>isst.model.custom.Parameters</include>
              <include>isst.model.custom.Potential</include>
              <include>isst.spark.Isst</include>
            </includes>
            <skipPomModules>false</skipPomModules>
            <!-- Spark's classes are in neither jar. -->
            <ignoreMissingClasses>true</ignoreMissingClasses>
            <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
            <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
          </parameter>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
