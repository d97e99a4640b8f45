<?xml version="1.0" encoding="UTF-8"?>
<!-- isst with its own Spark: all that a machine with a JDK needs. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <fileSets>
    <fileSet>
      <directory>${project.parent.basedir}/bin</directory>
      <outputDirectory>bin</outputDirectory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <directory>${project.parent.basedir}</directory>
      <outputDirectory>.</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>conf/**</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>notebooks/**</include>
        <include>python/**</include>
      </includes>
      <excludes>
        <exclude>**/target/**</exclude>
        <exclude>**/__pycache__/**</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>isst.jar</include>
        <include>spark/**</include>
      </includes>
      <excludes>
        <!-- What the executors of a local cluster leave. -->
        <exclude>spark/work/**</exclude>
      </excludes>
    </fileSet>
  </fileSets>
</assembly>
