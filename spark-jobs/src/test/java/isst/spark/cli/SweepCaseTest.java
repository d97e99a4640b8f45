package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SweepCaseTest {
  private static final Path PAPER = Cli.ROOT.resolve("conf/paper");

  @Test
  void aCaseSetsKeysInSeveralSections() {
    assertThat(Cli.succeed("check", PAPER.resolve("figure-1.conf")).out())
        .contains("All 12 points")
        .containsPattern("(?m)^ {4}dimensions ?= ?10$")
        .containsPattern("(?m)^ {8}power ?= ?3(\\.0)?$");
  }

  @ParameterizedTest
  @ValueSource(strings = {"[1, 2]", "[{sweep.run.seed = [1, 2]}]"})
  void aCaseMustBeAGroupOfOrdinarySettings(String cases) {
    Cli result = Cli.run("check", PAPER.resolve("figure-1.conf"), "--set", "sweep.case=" + cases);
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("sweep.case");
  }
}
