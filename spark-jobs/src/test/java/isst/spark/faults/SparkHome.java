package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** An installation of Spark, as far as its own programs need one. */
record SparkHome(Path home, String scala, List<String> options) {
  /** The release that isst is built with. */
  static SparkHome current(Path scratch) throws IOException {
    return install(scratch, Child.TARGET.resolve("spark/jars"), "2.13", javaOptions());
  }

  /** Spark 3.5, which does not ask for the vector module. */
  static SparkHome oldest(Path scratch) throws IOException {
    Path jars = testJars("spark-3.5");
    List<String> options = javaOptions().stream().filter(each -> !each.contains("vector")).toList();
    return install(scratch, jars, "2.12", options);
  }

  /** Returns the folder of jars that a module of .ci fetches. */
  static Path testJars(String module) {
    Path jars = Cli.ROOT.resolve(".ci/" + module + "/target/jars");
    assertThat(jars).as("First run: mvn -f .ci package").isDirectory();
    return jars;
  }

  static List<String> javaOptions() throws IOException {
    return Files.readAllLines(Child.TARGET.resolve("spark/java.options")).stream()
        .filter(line -> line.startsWith("-"))
        .toList();
  }

  private static SparkHome install(Path scratch, Path jars, String scala, List<String> options)
      throws IOException {
    Path home = Files.createTempDirectory(scratch, "spark");
    Files.createSymbolicLink(home.resolve("jars"), jars);
    Files.createFile(home.resolve("RELEASE"));
    return new SparkHome(home, scala, options);
  }

  /** Starts one of Spark's programs, after any options for its JVM. */
  Child start(Object... arguments) throws IOException {
    return startAfter(List.of(), arguments);
  }

  /** Starts one of Spark's programs on a machine of a cluster. */
  Child startOn(Machine machine, Object... arguments) throws IOException {
    return startAfter(machine.entrance(), arguments);
  }

  private Child startAfter(List<Object> entrance, Object... arguments) throws IOException {
    List<Object> java = new ArrayList<>(Child.join(entrance, Child.JAVA));
    java.addAll(options);
    java.addAll(List.of("-XX:+UseSerialGC", "-cp", home.resolve("jars") + "/*"));
    return Child.start(
        home,
        Map.of("SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", scala),
        Child.join(java, arguments));
  }

  /** Runs isst.jar through the class behind spark-submit. */
  Child submit(String master, Object... arguments) throws IOException {
    List<Object> submit =
        List.of(
            "org.apache.spark.deploy.SparkSubmit",
            "--master",
            master,
            "--conf",
            "spark.ui.enabled=false",
            Child.TARGET.resolve("isst.jar"));
    return start(Child.join(submit, arguments).toArray());
  }
}
