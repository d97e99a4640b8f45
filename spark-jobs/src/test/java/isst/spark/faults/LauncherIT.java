package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** bin/isst in the surroundings of batch queues. */
@Tag("needs-tools")
class LauncherIT {
  @TempDir Path scratch;

  /** Runs a line of bash, in which $0 is bin/isst and $1 a small configuration. */
  private Child shell(String line) throws IOException {
    return Child.start(
        scratch,
        Map.of(),
        List.of("bash", "-c", line, Cli.ROOT.resolve("bin/isst"), Examples.magnet(scratch)));
  }

  private void assertFails(String line, int status, String message) throws Exception {
    try (Child child = shell(line)) {
      assertThat(child.status()).as(child.output()).isEqualTo(status);
      assertThat(child.output()).contains(message).doesNotContain("Interrupted");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"JAVA_TOOL_OPTIONS", "_JAVA_OPTIONS", "JDK_JAVA_OPTIONS"})
  void aCollectorMayBeChosenInTheJvmsOwnVariables(String variable) throws Exception {
    assertThat(shell(variable + "=-XX:+UseG1GC \"$0\" energy \"$1\"").succeed()).contains("total");
  }

  @Test
  void lostOutputIsAFailure() throws Exception {
    assertFails("\"$0\" energy \"$1\" > /dev/full", 1, "the output could not be written");
  }

  @Test
  void aScratchFolderThatCannotBeMadeIsNamed() throws Exception {
    // With retries, even a short run needs Spark.
    assertFails(
        "SPARK_LOCAL_DIRS=$1/x \"$0\" run \"$1\" --master 'local[1,2]'",
        1,
        "scratch folder, " + scratch);
  }

  @Test
  void aLimitOnVirtualMemoryIsKeptTo() throws Exception {
    assertThat(shell("ulimit -v 4194304; \"$0\" run \"$1\"").succeed()).contains("log Z");
    assertFails("ulimit -v 1000000; \"$0\" run \"$1\"", 1, "ulimit -v allows");
  }

  @Test
  void aRunThatCannotFitIsRefusedBeforeAnyWork() throws Exception {
    assertFails(
        "ISST_JAVA_OPTS=-Xmx200m \"$0\" run \"$1\" --set 'sweep.run.seed={from=1,to=1000}'"
            + " --set 'observe.histograms.m=[{of=m,range=[-1,1],bins=1000}]'",
        2,
        "This run needs at least");
    assertThat(scratch.resolve("results")).doesNotExist();
  }

  @Test
  void aStoredJobNeedsNoLocale() throws Exception {
    Examples.molecule(Files.createDirectory(scratch.resolve("in")), "run.walkers = 2");
    String accented = "\"$(printf 'caf\\303\\251')\"";
    shell("mv in %1$s; \"$0\" run %1$s/molecule.conf --out run; rm -r %1$s".formatted(accented))
        .succeed();
    shell(
            "LC_ALL=C '%s' '@%2$s/spark/java.options' -cp '%2$s/isst.jar:%2$s/spark/jars/*' isst.spark.cli.Main resume run --set run.steps=300"
                .formatted(Child.JAVA, Child.TARGET))
        .succeed();
    shell("\"$0\" resume run --set run.steps=400").succeed();
  }
}
