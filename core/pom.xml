<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>isst</groupId>
    <artifactId>isst-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>isst-core</artifactId>
  <description>The engine: a plain Java library with no Spark, Hadoop or HOCON</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
    </dependency>
    <!-- For formulas alone: a Potential runs without these. -->
    <dependency>
      <!-- Later versions need Commons IO and Codec, of which Spark has its own. -->
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-csv</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-commons</artifactId>
      <version>9.9.1</version>
      <exclusions>
        <exclusion><groupId>org.ow2.asm</groupId><artifactId>asm-tree</artifactId></exclusion>
      </exclusions>
    </dependency>

    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-core</artifactId>
      <version>1.6</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>isst-core</finalName>
  </build>
</project>
