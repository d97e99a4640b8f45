<?xml version="1.0" encoding="UTF-8"?>
<!--
  Copy this folder anywhere, and build target/rotors.jar with

      mvn package -Disst.jar=/absolute/path/to/isst.jar

  or, after "mvn install" in isst's checkout, with "mvn package" alone.
-->
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>rotors</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <isst.version>1.1.0</isst.version>
  </properties>

  <build>
    <finalName>rotors</finalName>
    <plugins>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
      <plugin><artifactId>maven-jar-plugin</artifactId><version>3.4.2</version></plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>given-jar</id>
      <activation><property><name>isst.jar</name></property></activation>
      <dependencies>
        <dependency>
          <groupId>isst</groupId>
          <artifactId>isst-spark</artifactId>
          <version>${isst.version}</version>
          <scope>system</scope>
          <systemPath>${isst.jar}</systemPath>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>installed</id>
      <activation><property><name>!isst.jar</name></property></activation>
      <dependencies>
        <dependency>
          <groupId>isst</groupId>
          <artifactId>isst-core</artifactId>
          <version>${isst.version}</version>
          <scope>provided</scope>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
