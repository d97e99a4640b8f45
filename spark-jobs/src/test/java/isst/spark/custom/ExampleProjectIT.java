package isst.spark.custom;

import static isst.spark.custom.Runs.assertAgrees;
import static isst.spark.custom.Runs.coldest;
import static isst.spark.custom.Runs.program;
import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds examples/rotors outside the checkout, as it is and with mistakes put in. */
class ExampleProjectIT {
  private static final Path PROJECT = Cli.ROOT.resolve("examples/rotors");
  private static final Path CONFIGURATION = PROJECT.resolve("rotors.conf");
  private static final Path JAR = Cli.ROOT.resolve("spark-jobs/target/isst.jar");
  private static final String SOURCE = "src/main/java/example/Rotors.java";
  @TempDir Path folder;

  @Test
  void runsOnSeparateExecutors() throws IOException, InterruptedException {
    for (String file : List.of("pom.xml", "rotors.conf", SOURCE)) {
      Files.createDirectories(folder.resolve(file).getParent());
      Files.copy(PROJECT.resolve(file), folder.resolve(file));
    }
    Cli build = program(folder, "mvn", "-B", "-q", "package", "-Disst.jar=" + JAR);
    assertThat(build.status()).as(build.out()).isZero();

    Cli run =
        program(
            folder,
            Cli.ROOT.resolve("bin/isst"),
            "--jars",
            "target/rotors.jar",
            "run",
            "rotors.conf",
            "--master",
            "local-cluster[2,1,1024]");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.warnings()).isEmpty();
    Results results = new Results(folder.resolve("results/rotors"));
    assertAgrees(coldest(results), "log_z", 19.4022, 0.05);
    assertAgrees(coldest(results), "energy", -7.0592, 0.02);

    Path local = folder.resolve("local");
    Cli.succeed(
        "run", CONFIGURATION, "--out", local, "--jars", folder.resolve("target/rotors.jar"));
    assertThat(new Results(local).csvFiles()).isEqualTo(results.csvFiles());
  }

  private Path jarWith(String right, String wrong) throws IOException {
    String source = Files.readString(PROJECT.resolve(SOURCE));
    assertThat(source).contains(right);
    Path file = Files.writeString(folder.resolve("Rotors.java"), source.replace(right, wrong));
    String[] compile = {
      "-encoding", "UTF-8", "-cp", JAR.toString(), "-d", folder.toString(), file.toString()
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, compile)).isZero();
    Path jar = folder.resolve("wrong.jar");
    String[] pack = {"cf", jar.toString(), "-C", folder.toString(), "example"};
    assertThat(
            java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, pack))
        .isZero();
    return jar;
  }

  @Test
  void checkNamesTheCoordinateOfAWrongGradient() throws IOException {
    Path jar = jarWith("gradient[i] -= torque;", "gradient[i] -= i == 5 ? 0 : torque;");
    Cli check = Cli.run("--jars=" + jar, "check", CONFIGURATION);
    assertThat(check.status()).isEqualTo(2);
    assertThat(check.err()).contains("with respect to theta[5] is wrong");
  }

  @Test
  void anExceptionInATaskNamesItsLine() throws IOException {
    Path jar =
        jarWith(
            "return energy;",
            "if (energy < -7) throw new ArithmeticException(\"too low\"); return energy;");
    Cli run = Cli.run("run", CONFIGURATION, "--out", folder.resolve("out"), "--jars", jar);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err())
        .contains("'example.Rotors'", "(Rotors.java:", "too low")
        .doesNotContain("\tat ");
  }
}
