package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Compares runs that different releases began, as far as the promises between releases go. */
final class Releases {
  /** These columns depend on the checks, and on the trials that the warm-up makes for them. */
  private static final Set<String> OF_CHECKS =
      Set.of(
          "warnings", "warm_up_steps", "evaluations", "sound", "averages_verdict", "log_z_verdict");

  /** The cap on the error of a difference, of log Z or of a mean energy. */
  private static final double LARGEST_ERROR = 0.25;

  private Releases() {}

  /** Checks each cell of an older folder's tables, but for the count of warnings. */
  static void assertHasTheTablesOf(Path older, Path folder) throws IOException {
    Map<String, String> tables = new Results(folder).csvFiles();
    new Results(older)
        .csvFiles()
        .forEach(
            (name, text) -> {
              List<String> columns =
                  Folders.cells(text.lines().findFirst().orElseThrow()).stream()
                      .filter(column -> !column.equals("warnings"))
                      .toList();
              assertThat(Folders.withColumns(tables.get(name), columns::contains))
                  .as(name)
                  .isEqualTo(Folders.withColumns(text, columns::contains));
            });
  }

  /** Returns the text of each table, with only the columns that the trajectories fix. */
  static Map<String, String> tables(Path folder) throws IOException {
    Map<String, String> tables = new TreeMap<>(new Results(folder).csvFiles());
    tables.replaceAll(
        (name, text) -> Folders.withColumns(text, column -> !OF_CHECKS.contains(column)));
    return tables;
  }

  /** Checks that two runs have the same samples, frames and estimates. */
  static void assertSameTrajectories(Path one, Path other) throws IOException {
    Map<String, String> expected = Folders.contents(other);
    expected.putAll(tables(other));
    Map<String, String> actual = Folders.contents(one);
    actual.putAll(tables(one));
    assertThat(actual).isEqualTo(expected);
  }

  /**
   * Checks log Z and the energy at a β, to four errors of their difference, unless they are equal.
   */
  static void assertAgreeWithinErrors(Path one, Path other, double beta) throws IOException {
    List<Results.Row> rows = rowsAt(beta, one);
    List<Results.Row> others = rowsAt(beta, other);
    assertThat(rows).isNotEmpty().hasSameSizeAs(others);
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i).equals(others.get(i))) {
        continue;
      }
      for (String column : List.of("log_z", "energy")) {
        String what = column + " in " + rows.get(i);
        double error =
            Math.hypot(
                rows.get(i).number(column + "_error"), others.get(i).number(column + "_error"));
        assertThat(error).as("the error of " + what).isLessThan(LARGEST_ERROR);
        assertThat(rows.get(i).number(column))
            .as(what)
            .isCloseTo(others.get(i).number(column), within(4 * error));
      }
    }
  }

  private static List<Results.Row> rowsAt(double beta, Path folder) throws IOException {
    return new Results(folder)
        .table("thermodynamics").stream().filter(row -> row.number("beta") == beta).toList();
  }
}
