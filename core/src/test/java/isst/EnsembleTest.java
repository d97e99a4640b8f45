package isst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.ensemble.Divergence;
import isst.estimate.Estimate;
import isst.input.InputException;
import isst.model.custom.Potential;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class EnsembleTest {
  /** V = x²/2, under a standard normal prior. So x has the variance 1/(1 + β). */
  private static class Spring implements Potential {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      return untempered(position, gradient);
    }

    @Override
    public double untempered(double[] position, double[] gradient) {
      gradient[0] = position[0];
      return position[0] * position[0] / 2;
    }

    @Override
    public List<String> observables() {
      return List.of("x");
    }

    @Override
    public void observe(double[] position, double[] values) {
      values[0] = position[0];
    }
  }

  private static Ensemble brief(Supplier<Potential> factory) {
    return Ensemble.of(factory).beta(0, 1).timeStep(0.2).steps(10_000);
  }

  private static void assertAgrees(Estimate estimate, double exact) {
    assertThat(estimate.error()).isLessThan(0.02);
    assertThat(estimate.value()).isCloseTo(exact, within(4 * estimate.error()));
  }

  @ParameterizedTest
  @EnumSource
  void givesTheExactAnswersOnEachLadder(Ensemble.Spacing spacing) {
    Results results =
        brief(Spring::new).ladder(spacing).observeAt(1, 0.3, 0).histogram("x", -6, 6, 6).run();
    assertThat(results.warnings()).isEmpty();
    assertThat(results.betas()).containsExactly(0, 0.3, 1);
    assertThat(results.observables()).containsExactly("energy", "x");
    assertAgrees(results.logZ(0.1 + 0.2), -Math.log(1.3) / 2);
    assertAgrees(results.energy(1), 0.25);
    assertAgrees(results.heatCapacity(1), 0.125);
    assertAgrees(results.mean("x", 0), 0);
    assertThat(results.effectiveSamples("x", 1)).isBetween(1_000.0, 32_000.0);
    assertThat(results.binCentres("x")).containsExactly(-5, -3, -1, 1, 3, 5);
    assertAgrees(results.histogram("x", 0).get(3), 0.47725 / 2);
  }

  @Test
  void withNoTimeStepItTunesItself() {
    Results results = Ensemble.of(Spring::new).beta(0, 1).steps(3_000).run();
    assertThat(results.warnings()).isEmpty();
    assertAgrees(results.logZ(1), -Math.log(2) / 2);
  }

  @Test
  void aSearchThatIsCutShortSaysSo() {
    Results results = Ensemble.of(Spring::new).beta(0, 1).steps(500).search(1).run();
    assertThat(results.diagnostics())
        .extracting(Results.Diagnostic::code)
        .contains("unfinished-search");
  }

  @Test
  void threadsChangeNothing() {
    Ensemble ensemble = brief(Spring::new).walkers(150).steps(500);
    assertThat(ensemble.threads(1).run().logZ(1)).isEqualTo(ensemble.threads(3).run().logZ(1));
  }

  @Test
  void plainDynamicsHasOneBeta() {
    Results results = brief(Spring::new).beta(3).run();
    assertThat(results.warnings()).isEmpty();
    assertAgrees(results.energy(3), 0.125);
    assertThatThrownBy(() -> results.energy(2)).hasMessageContaining("only at [3.0]");
    assertThatThrownBy(() -> results.mean("y", 3)).hasMessageContaining("no observable 'y'");
    assertThatThrownBy(() -> results.histogram("x", 3)).hasMessageContaining("no histogram 'x'");
  }

  @Test
  void refusesBadSettingsByName() {
    assertRefused("beta", e -> e.beta(2, 1));
    assertRefused("beta", e -> e.beta(0, Double.NaN));
    assertRefused("beta", e -> e.beta(-1));
    assertRefused("timeStep", e -> e.timeStep(0));
    assertRefused("friction", e -> e.friction(Double.POSITIVE_INFINITY));
    assertRefused("walkers", e -> e.walkers(0));
    assertRefused("search", e -> e.search(-1));
    assertRefused("threads", e -> e.threads(0));
    assertRefused("nodes", e -> e.nodes(2));
    assertRefused("lowestBeta", e -> e.lowestBeta(1));
    assertRefused("observeAt", e -> e.observeAt(1.5));
    assertRefused("observeEvery", e -> e.observeEvery(10_001));
    assertRefused("too many observations", e -> e.steps(1_000_000_000_000L).observeEvery(1));
    assertRefused("histogram", e -> e.histogram("x", 1, 1, 5));
    assertRefused("no observable 'y'", e -> e.histogram("y", 0, 1, 5));
    assertRefused("steps is required", e -> Ensemble.of(Spring::new).beta(1).timeStep(1));
    Spring shared = new Spring();
    assertRefused("a new potential", e -> brief(() -> shared));
  }

  private static void assertRefused(String words, UnaryOperator<Ensemble> change) {
    assertThatThrownBy(() -> change.apply(brief(Spring::new)).run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(words);
  }

  @Test
  void faultsOfThePotentialAreExplained() {
    class Wrong extends Spring {
      @Override
      public double energy(double[] position, double[] gradient) {
        return 2 * super.energy(position, gradient);
      }
    }
    class Throwing extends Spring {
      @Override
      public void observe(double[] position, double[] values) {
        values[1] = 0;
      }
    }
    assertRefused("with respect to position[0] is wrong", e -> brief(Wrong::new));
    assertRefused("failed in observe (EnsembleTest.java:", e -> brief(Throwing::new));
    assertThatThrownBy(() -> brief(Spring::new).timeStep(5).run()).isInstanceOf(Divergence.class);
  }

  /** Wells at ±1 with a barrier of 30 kT. Its observable's gradient is times a factor. */
  private record HighBarrier(double factor) implements Potential {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      double x = position[0];
      gradient[0] = 120 * x * (x * x - 1) + 1;
      return 30 * (x * x - 1) * (x * x - 1) + x;
    }

    @Override
    public void start(double[] position, RandomSource random) {
      position[0] = 1;
    }

    @Override
    public List<String> observables() {
      return List.of("twice", "right");
    }

    @Override
    public void observe(double[] position, double[] values) {
      values[0] = 2 * position[0];
      values[1] = position[0] > 0 ? 1 : 0;
    }

    @Override
    public boolean observeGradient(int observable, double[] position, double[] gradient) {
      gradient[0] = 2 * factor;
      return observable == 0;
    }

    Ensemble along(String observable) {
      return Ensemble.of(() -> new HighBarrier(factor))
          .beta(1)
          .steps(20_000)
          .along(observable, -2.4, 2.4, 20);
    }
  }

  @Test
  void windowsAlongAClassesObservableGiveThePopulationsOfQuadrature() {
    HighBarrier well = new HighBarrier(1);
    UnivariateFunction density = x -> Math.exp(-well.energy(new double[] {x}, new double[1]));
    GaussIntegratorFactory rules = new GaussIntegratorFactory();
    double right = rules.legendre(100, 0, 2).integrate(density);
    double left = rules.legendre(100, -2, 0).integrate(density);
    Estimate found = well.along("twice").run().mean("right", 1);
    assertThat(found.error()).isLessThan(0.02);
    assertThat(found.value()).isCloseTo(right / (left + right), within(4 * found.error()));
  }

  @Test
  void anObservablesWrongOrMissingGradientIsNamed() {
    assertThatThrownBy(() -> new HighBarrier(0.5).along("twice").run())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("observable 'twice'", "is wrong");
    assertThatThrownBy(() -> new HighBarrier(1).along("right").run())
        .isInstanceOf(InputException.class)
        .hasMessageContaining("observeGradient");
  }
}
