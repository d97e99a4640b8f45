package isst.spark.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import isst.input.InputFiles;
import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Overrides, substitutions, includes and weights, in sweeps. */
class SweepTest {
  private static final String START =
      "system.type = harmonic\ntempering { beta = [1, 3], nodes = 5 }\nrun.steps = 100\n";

  @TempDir Path folder;

  private static List<Long> steps(Job job) {
    return IntStream.range(0, job.size()).mapToObj(i -> job.experiment(i).steps()).toList();
  }

  @Test
  void setWinsOverAKeyInsideAGroupAndLeavesItsLabel() {
    Job job =
        Job.parse(
            START
                + "sweep.case = [{ system.dimensions = 1, run.steps = 7 }, { system.dimensions = 2, run.steps = 9 }]",
            List.of("run.steps=50"));
    assertThat(steps(job)).containsExactly(50L, 50L);
    assertThat(job.labels(1)).containsExactly("{system{dimensions=2}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sweep.run.steps = [7, 9]",
        "sweep.run = [{ steps = 7, seed = 3 }, { steps = 9, seed = 3 }]",
        "sweep.case = [{ run.steps = 7 }, { run.steps = 9 }]"
      })
  void aKeyThatIsSetStopsBeingSwept(String sweep) {
    Job job = Job.parse(START + sweep, List.of("run.steps=50"));
    assertThat(job.sweptKeys()).isEmpty();
    assertThat(steps(job)).containsExactly(50L);
    assertThat(job.experiment(0).seed()).isEqualTo(sweep.contains("seed") ? 3 : 1);
  }

  @Test
  void substitutionsInsideTheSweepSeeTheSweptValues() {
    Job job =
        Job.parse(
            START
                + "run.seed = 1\nsweep { run.seed = [20, 30], case = [{ run.steps = ${run.seed} }] }");
    assertThat(steps(job)).containsExactly(20L, 30L);
    assertThat(job.labels(1)).containsExactly("{run{steps=30}}", "30");
  }

  @Test
  void includesWithTheSameTextKeepTheirOwnFolders() throws IOException {
    for (String name : List.of("1", "2")) {
      Path own = Files.createDirectory(folder.resolve(name));
      Files.writeString(own.resolve("d.csv"), "d\n" + name + "\n");
      Files.writeString(
          own.resolve("system.conf"),
          "system { type = expression, coordinates.x = 0, data = d.csv, energy = \"x^2 + d[0]\" }");
    }
    Path sweep =
        Files.writeString(
            folder.resolve("sweep.conf"),
            """
            sweep.case = [{ include "1/system.conf" }, { include "2/system.conf" }]
            tempering.beta = [1, 3]
            run.steps = 1
            """);
    Job job = Job.load(sweep, List.of());
    for (int point = 0; point < 2; point++) {
      assertThat(job.experiment(point).model().measure(new double[1]).total()).isEqualTo(1 + point);
    }
    assertThat(job.render()).contains("2/system.conf");
  }

  @Test
  void aPathJoinedFromTheEnvironmentStartsFromItsFile() throws IOException {
    Path file = Files.writeString(folder.resolve("a.conf"), "a = ${PATH}\".top\"");
    Config config =
        Hocon.resolve(
            Hocon.parse(Files.readString(file), file, InputFiles.onDisk(), doubt -> {}), false);
    assertThat(new Value("a", config.getValue("a")).folder()).isEqualTo(folder);
  }

  @Test
  void eachPointReadsItsOwnRowsOfASweepsWeights() throws IOException {
    String sweep =
        START
            + "sweep.system = [{ dimensions = 1, offset = 0 }, { dimensions = 9, offset = 0 }]\nsweep.run.seed = [1, 2]\n";
    Path run = folder.resolve("run");
    Cli result =
        Cli.succeed(
            "run",
            Files.writeString(folder.resolve("a.conf"), sweep),
            "--out",
            run,
            "--set=run.steps=20");
    assertThat(result.warnings())
        .filteredOn(line -> line.contains("#too-short"))
        .singleElement()
        .asString()
        .contains("4 of the 4 points");

    List<String> rows = Files.readAllLines(run.resolve("weights.csv"));
    int column = List.of(rows.get(0).split(",")).indexOf("log_weight");
    String weights = "tempering.weights = \"" + run.resolve("weights.csv") + "\"\n";
    Job job = Job.parse(sweep + weights);
    for (int point = 0; point < 4; point++) {
      assertThat(job.stored(point).getDoubleList("tempering.weights.log").get(0))
          .isEqualTo(Double.parseDouble(rows.get(1 + 5 * point).split(",", -1)[column]));
    }
    assertThatThrownBy(() -> Job.parse(START + weights))
        .hasMessageContaining("its points differ in run.seed");
  }

  @Test
  void weightsThatASpreadsheetHasRoundedAreRead() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("w.csv"),
            "beta;log_weight\n1,094;0\n1,46;0,1\n2;0,3\n2,538;0,4\n2,91;0,5\n");
    String weights = "tempering.weights = \"" + file + "\"\n";
    assertThat(Job.parse(START + weights).size()).isOne();
    assertThatThrownBy(() -> Job.parse(START + weights + "tempering.beta = [1, 3.1]"))
        .hasMessageContaining("is not a node");
  }

  @ParameterizedTest
  @CsvSource({"\"run.steps\", sweep.run.steps", "run.steps, sweep.\"run.steps\""})
  void setChangesASweptListHoweverItsKeyIsQuoted(String inFile, String onCommandLine) {
    Job job =
        Job.parse(START + "sweep { " + inFile + " = [7, 9] }", List.of(onCommandLine + "=[5, 6]"));
    assertThat(steps(job)).containsExactly(5L, 6L);
  }

  @Test
  void aSectionAndAKeyInItCanBothBeSweptOrDropped() {
    String sweep = START + "sweep { \"run.seed\" = [1, 2], run = [{ steps = 7 }, { steps = 9 }] }";
    assertThat(steps(Job.parse(sweep))).containsExactly(7L, 7L, 9L, 9L);
    assertThat(steps(Job.parse(sweep, List.of("sweep.run.seed=null")))).containsExactly(7L, 9L);
    assertThat(steps(Job.parse(sweep, List.of("sweep=null")))).containsExactly(100L);
  }
}
