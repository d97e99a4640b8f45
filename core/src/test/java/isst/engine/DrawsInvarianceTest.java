package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.experiment.Experiment;
import isst.results.RunResults;
import isst.results.Table;
import isst.settings.Setting;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The quantiles and the draws must not show how a run was cut, stored or extended. */
class DrawsInvarianceTest {
  private static Trial trial(Setting.Scheme scheme, long walkers, long steps) {
    return Trial.harmonic(2, 0, steps, 0.1, 3)
        .reportAt(0.1, 3)
        .set(Setting.INTEGRATOR, scheme)
        .set(Setting.WALKERS, walkers)
        .set(Setting.WARM_UP, 100L)
        .set(Setting.OBSERVE_EVERY, 1L)
        .set(Setting.DRAWS, 300L);
  }

  @ParameterizedTest
  @CsvSource({"BAOAB, 3", "BAOAB, 37", "METROPOLIS, 19"})
  void roundsBatchesAndExtendingChangeNoBit(Setting.Scheme scheme, long walkers)
      throws IOException {
    Experiment shorter = trial(scheme, walkers, 301).experiment();
    Experiment longer = trial(scheme, walkers, 702).experiment();
    ChoppyBackend backend = new ChoppyBackend(walkers, 200);
    RunState state = backend.finish(backend.finish(RunState.start(shorter), shorter), longer);
    List<Table> tables = new RunResults(state).tables();
    assertThat(tables).isEqualTo(trial(scheme, walkers, 702).run().tables());
    assertThat(tables).extracting(Table::name).contains("summary", "draws");
  }

  @Test
  void baoabKeepsNoSummaryUnlessItIsAskedForDraws() {
    assertThat(Trial.magnet(3, 100).run().tables())
        .extracting(Table::name)
        .contains("averages")
        .doesNotContain("summary", "draws");
  }

  @Test
  void theDrawsOfManyObservablesAreLimited() {
    assertThatThrownBy(Trial.magnet(3, 100).set(Setting.DRAWS, 2_000_000L)::experiment)
        .hasMessageContaining("observe.draws: expected at most 1666666");
  }
}
