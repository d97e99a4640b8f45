package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.cli.Results.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits by group, through the commands. */
class GroupsTest {
  @TempDir Path scratch;

  private Path configuration(List<String> rows, String... more) throws IOException {
    return Stars.configuration(scratch, Stars.table(scratch.resolve("stars.csv"), rows), more);
  }

  private Path fit(Path configuration, Object... options) throws IOException {
    Path run = Files.createTempDirectory(scratch, "run");
    Cli.succeed(Child.join(List.of("run", configuration, "--out", run), options).toArray());
    return run;
  }

  /** The exact evidences are those of a conjugate normal model. */
  @Test
  void eachGroupHasItsOwnEvidenceAndAnHonestError() throws IOException {
    int stars = 40;
    List<Row> rows = new Results(fit(configuration(Stars.rows(stars)))).table("thermodynamics");
    assertThat(rows).hasSize(stars);
    double chiSquare = 0;
    for (Row row : rows) {
      double error = row.number("log_z_error");
      double miss = row.number("log_z") - Stars.exactLogZ((int) row.number("star"));
      assertThat(error).isLessThan(0.02);
      assertThat(miss).isCloseTo(0, within(5 * error));
      chiSquare += Math.pow(miss / error, 2);
    }
    assertThat(chiSquare).isCloseTo(stars, within(4 * Math.sqrt(2.0 * stars)));
  }

  @Test
  void theBytesDependOnNeitherTheCoresNorTheOrderOfRowsNorTheFiles() throws IOException {
    List<String> rows = new ArrayList<>(Stars.rows(6));
    Map<String, String> expected = Folders.tables(fit(configuration(rows), "--master", "local[1]"));

    Collections.shuffle(rows, new Random(1));
    Path parts = scratch.resolve("parts");
    Stars.table(parts.resolve("part-0.csv"), rows.subList(0, 11));
    Stars.table(parts.resolve("part-1.csv"), rows.subList(11, rows.size()));
    Files.createFile(parts.resolve("_SUCCESS"));
    Path run = fit(Stars.configuration(scratch, parts.toUri()), "--master", "local[3]");
    assertThat(Folders.tables(run)).isEqualTo(expected);
  }

  @Test
  void aFitDoesNotDependOnTheOtherGroups() throws IOException {
    List<Row> few = new Results(fit(configuration(Stars.rows(2)))).table("thermodynamics");
    assertThat(new Results(fit(configuration(Stars.rows(4)))).table("thermodynamics"))
        .containsAll(few);
  }

  @Test
  void aGroupThatFailsIsARowWithItsReason() throws IOException {
    List<String> rows = new ArrayList<>(Stars.rows(3));
    rows.addAll(List.of("1,cloudy", ",0.5"));
    Path run = fit(configuration(rows));
    assertThat(new Results(run).table("thermodynamics"))
        .extracting(row -> row.cells().get("star"))
        .containsExactly("0", "2");
    List<String> lines = Files.readAllLines(run.resolve("diagnostics.csv"));
    assertThat(lines).hasSize(5);
    assertThat(lines.get(1)).contains("no value of star").endsWith(",");
    assertThat(lines.get(3)).contains("doubtful", "cloudy").endsWith(",1");
  }

  @ParameterizedTest
  @CsvSource({"system.by = stra, star", "system.log-likelihood = maen, maen"})
  void settingsThatSuitNoGroupAreRefused(String setting, String named) throws IOException {
    Path run = scratch.resolve("run");
    Cli refusal = Cli.run("run", configuration(Stars.rows(2), setting), "--out", run);
    assertThat(refusal.status()).as(refusal.err()).isEqualTo(2);
    assertThat(refusal.err()).contains(named);
    assertThat(run).doesNotExist();
  }

  @Test
  void aGroupWithTextForAllItsNumbersIsNotFittedToTheIndicesOfThatText() throws IOException {
    List<String> rows = new ArrayList<>(Stars.rows(2));
    rows.addAll(List.of("2,cloudy", "2,rain"));
    Path run = fit(configuration(rows));
    assertThat(new Results(run).table("thermodynamics")).hasSize(2);
    assertThat(run.resolve("diagnostics.csv")).content().contains("only as an index");
  }

  @Test
  void aFolderThatNeedsItsLogIsRefused() throws IOException {
    Path parts = scratch.resolve("parts");
    Stars.table(parts.resolve("part-0.csv"), Stars.rows(2));
    Files.createDirectory(parts.resolve("_delta_log"));
    Cli refusal =
        Cli.run("run", Stars.configuration(scratch, parts), "--out", scratch.resolve("run"));
    assertThat(refusal.status()).isEqualTo(2);
    assertThat(refusal.err()).contains("_delta_log", "pass the DataFrame");
  }

  @Test
  void theSpreadKeepsDifferentLabelsApart() throws IOException {
    Path table =
        Files.writeString(
            scratch.resolve("shops.csv"),
            "shop,region,y\n1,north,5\n1,south,-5\n2,south,-5\n2,west,0\n");
    Path configuration =
        Files.writeString(
            scratch.resolve("shops.conf"),
            """
            system {
              type = expression, by = shop, data = "%s"
              coordinates.effect { length = "levels(region)", prior = "normal(0, 9)" }
              log-likelihood = "sum(i, 0, rows - 1, normal_lpdf(y[i], effect[region[i]], 1))"
            }
            """
                .formatted(table));
    Cli run = Cli.succeed("run", configuration, "--out", scratch.resolve("run"));
    assertThat(run.out()).contains("(north)", "(south)", "(west)");
  }

  @Test
  void resumingWithOtherRowsIsRefusedAndLosesNothing() throws IOException {
    Path run = fit(configuration(Stars.rows(2)));
    Map<String, String> before = Folders.tables(run);
    Cli refusal = Cli.run("run", configuration(Stars.rows(3)), "--out", run, "--resume");
    assertThat(refusal.status()).isEqualTo(2);
    assertThat(refusal.err()).contains("its data differ");
    Cli.succeed("run", configuration(Stars.rows(2)), "--out", run, "--resume");
    assertThat(Folders.tables(run)).isEqualTo(before);
  }

  @Test
  void aTableOfResultsInParquetCanBeTheNextModelsData() throws IOException {
    Path run = fit(configuration(Stars.rows(3)));
    Path next =
        Files.writeString(
            scratch.resolve("next.conf"),
            """
            system {
              type = expression, coordinates.q = 0, data = "%s"
              energy = "q^2 + sum(i, 0, rows - 1, star[i] * log_z[i])"
            }
            """
                .formatted(run.resolve("thermodynamics.parquet").toUri()));
    double expected =
        new Results(run)
            .table("thermodynamics").stream()
                .mapToDouble(row -> row.number("star") * row.number("log_z"))
                .sum();
    assertThat(Cli.succeed("energy", next).out())
        .contains(Double.toString(expected).substring(0, 8));
  }
}
