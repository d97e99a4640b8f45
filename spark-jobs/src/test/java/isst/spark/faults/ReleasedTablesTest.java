package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The paper's methods keep their tables. The hashes are from release 1.0, commit 07cafab. */
class ReleasedTablesTest {
  private static final Map<String, String> SHA_256 =
      Map.of(
          "averages.csv", "60fd8efedebcecf6",
          "density-of-states.csv", "6a1b9c2117aad1b1",
          "energy-histogram.csv", "86082c2a98737399",
          "histogram-m.csv", "c72d6fc2f5cef8c2",
          "thermodynamics.csv", "5cf57eee406b4f69",
          "weights-history.csv", "770c7e00397887b8",
          "weights.csv", "73495f044c743d40");

  @Test
  void withTheRecurrenceAndWithSimulatedTempering(@TempDir Path run) throws IOException {
    Path figure = Cli.ROOT.resolve("conf/paper/figure-7.conf");
    Cli.succeed("run", figure, "--set", "run.steps=20000", "--out", run);
    Map<String, String> tables = new Results(run).csvFiles();
    SHA_256.forEach(
        (name, start) ->
            assertThat(
                    DigestUtils.sha256Hex(
                        Folders.withColumns(tables.get(name), column -> !column.equals("sound"))))
                .as(name)
                .startsWith(start));
  }
}
