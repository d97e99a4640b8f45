package isst.sampler.metropolis;

import isst.density.BatchDensity;
import isst.density.End;
import isst.ensemble.Tally;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Scales;
import isst.search.Hopping;
import isst.search.Hops;
import isst.search.KnownMass;
import isst.search.Search;
import isst.search.Strays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Sends production back to learning if its walkers have found a well with real mass. The reviews
 * are at fixed steps, so that extending a run is still the same as having asked for more.
 */
final class Review {
  /** The step of the first review. Each later one is at twice the step of the last. */
  private static final long FIRST_STEP = 500;

  private static final int MAX_RETURNS = 3;

  /**
   * A walker has strayed if the log of the cold end's density exceeds that of the fit by this much.
   */
  private static final double UNCOVERED = 5;

  /** Only this many walkers are looked at, which bounds the number of quenches. */
  private static final int WALKERS = 256;

  private Review() {}

  /**
   * Returns the first step after the given one at which a pass is reviewed. There is none with
   * windows, whose walkers leave the fit on purpose, nor in a run that a release without hops
   * began.
   */
  static long next(Pass pass, long after) {
    Tuning tuning = pass.tuning();
    boolean reviewed =
        pass.isProduction()
            && tuning.density().exact(End.COLD).isPresent()
            && tuning.density().windows().isEmpty()
            && tuning.get(Hops.class).marginals().isPresent()
            && tuning.get(Hops.class).returns() < MAX_RETURNS;
    return !reviewed
        ? Long.MAX_VALUE
        : FIRST_STEP * Math.max(1, 2 * Long.highestOneBit(after / FIRST_STEP));
  }

  /** The map: quenches the walkers of a batch that have strayed, at the step of a review. */
  static void quenchStrays(StepState state, int first, long step) {
    Tuning tuning = state.pass.tuning();
    BatchDensity density = state.current;
    double logZ = tuning.density().exact(End.COLD).orElseThrow().logZ();
    int earlierReviews = Long.numberOfTrailingZeros(step / FIRST_STEP);
    Map<Integer, double[]> strays = new TreeMap<>();
    for (int lane = 0; lane < Math.min(density.batch.walkers, WALKERS - first); lane++) {
      double logTarget =
          -tuning.ladder().coldest() * density.batch.energy[lane] - density.sharedEnergy[lane];
      double logFit = density.logExactWeight(End.COLD, lane) + density.logSampled[lane];
      if (logTarget - logZ - logFit > UNCOVERED) {
        strays.put(earlierReviews * WALKERS + first + lane, density.batch.positionOf(lane));
      }
    }
    if (!strays.isEmpty()) {
      Scales scales = tuning.get(Proposals.class).scales();
      Strays.quench(strays, scales.deviations(scales.coldest()), state.pass, state.tally);
    }
  }

  /** Returns the pass from which to learn again, if the strays have found real mass. */
  static Optional<Pass> passToReturnTo(Pass pass, Tally tally) {
    Tuning tuning = pass.tuning();
    Search search = tuning.get(Search.class).plus(Strays.found(tally)).endPass(pass);
    return KnownMass.gains(pass, search)
        ? Optional.of(
            pass.plan()
                .passOf(
                    Hopping.class,
                    tuning
                        .with(search)
                        .with(FitTrials.NONE)
                        .with(tuning.get(Hops.class).returned(search.spent()))))
        : Optional.empty();
  }
}
