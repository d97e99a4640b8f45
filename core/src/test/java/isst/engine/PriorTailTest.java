package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.checks.PriorChecks;
import isst.diagnostics.Code;
import isst.estimate.Estimates;
import isst.input.InputException;
import isst.model.custom.CustomModel;
import isst.model.custom.Potential;
import isst.results.RunResults;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.DoubleAccumulator;
import org.junit.jupiter.api.Test;

/** What a user's class is spared in the tail of its prior, which is a standard normal. */
class PriorTailTest {
  private final DoubleAccumulator furthest = new DoubleAccumulator(Math::max, 0);

  /** One normal datum with a deviation of 0.5. The class fails beyond |x| = {@code limit}. */
  private Trial trial(double datum, double limit) {
    class Datum implements Potential {
      @Override
      public int dimension() {
        return 1;
      }

      @Override
      public double energy(double[] x, double[] gradient) {
        visit(x[0]);
        gradient[0] = 4 * (x[0] - datum);
        return 2 * (x[0] - datum) * (x[0] - datum);
      }

      @Override
      public double untempered(double[] x, double[] gradient) {
        gradient[0] = x[0];
        return x[0] * x[0] / 2;
      }

      @Override
      public List<String> observables() {
        return List.of("x");
      }

      @Override
      public void observe(double[] x, double[] values) {
        visit(x[0]);
        values[0] = x[0];
      }

      private void visit(double x) {
        furthest.accumulate(Math.abs(x));
        if (Math.abs(x) > limit) {
          throw new ArithmeticException("out of range");
        }
      }
    }
    return new Trial(new CustomModel(Datum::new), 1_000, 0, 1).reportAt(1);
  }

  /** The prior is conjugate: the mean is 4/5 of the datum, and Z is exp(−2 datum² / 5) / √5. */
  private static void assertRight(RunResults results, double datum) {
    Estimates estimates = results.estimates();
    int posterior = estimates.index().reported(0);
    Trial.assertAgrees(estimates.mean(posterior, 1), 0.8 * datum, 0.01, "x");
    Trial.assertAgrees(
        estimates.logZ(posterior), -0.4 * datum * datum - Math.log(5) / 2, 0.02, "log Z");
  }

  private static List<Object> failures(RunState end) {
    return PriorChecks.inTails(end.progress())
        .flatMap(Optional::stream)
        .filter(note -> note.code() == Code.FAILED_IN_TAIL)
        .map(note -> note.figures().get("points"))
        .toList();
  }

  @Test
  void theClassIsNotCalledWhereThePriorIsZero() {
    assertRight(trial(1, Double.POSITIVE_INFINITY).run(), 1);
    assertThat(furthest.get()).isGreaterThan(10);
    assertThat(Math.exp(-furthest.get() * furthest.get() / 2)).isPositive();
  }

  @Test
  void aPosteriorIsFollowedBeyondThere() {
    assertRight(trial(75, Double.POSITIVE_INFINITY).run(), 75);
  }

  /**
   * A resumed run compares these values, also if the data hold its walkers far out in the prior.
   */
  @Test
  void theClassIsRecognisedWhereverThePriorIsNotZero() {
    CustomModel model = (CustomModel) trial(1, 30).experiment().model().base();
    assertThat(model.valuesAt(List.of(new double[] {11}, new double[] {100})))
        .containsExactly(200, 60.5, 11, Double.NaN, 5_000, Double.NaN);
  }

  @Test
  void errorsInTheTailAreRejectionsWithOneCountHoweverTheRunIsCut() {
    Trial trial = trial(1, 7);
    RunState end = trial.finish(1);
    RunResults results = new RunResults(end);
    assertRight(results, 1);
    assertThat(results.warnings()).isEmpty();
    assertThat(failures(end))
        .hasSize(1)
        .isEqualTo(failures(ThreadBackend.run(trial.experiment(), 3, 7)));
  }

  @Test
  void anErrorInThePriorsBulkStopsTheRun() {
    assertThatThrownBy(trial(1, 3)::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("out of range");
  }

  @Test
  void anErrorInThePosteriorStopsTheRunHoweverSmallThePriorIsThere() {
    assertThatThrownBy(trial(20, 16)::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("out of range");
  }
}
