package isst.experiment;

import isst.density.End;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.Visits;
import java.util.stream.IntStream;

/**
 * What production has sampled so far, as the checks and the stopping rule read it.
 *
 * @param steps the steps that each walker has made in production
 */
public record Progress(Pass pass, long steps, Tally tally, Estimates estimates) {
  /** The R-hat across the windows at which each walker has made about one round trip over them. */
  private static final double MIXED = 1.15;

  public Experiment experiment() {
    return pass.experiment();
  }

  public Tuning tuning() {
    return pass.tuning();
  }

  /**
   * Returns the targets whose results should be checked, from a given one on. With an improper
   * prior there is no distribution at β = 0, and so nothing to check there.
   */
  public IntStream targetsFrom(int first) {
    boolean improper = experiment().improperCoordinate().isPresent();
    return IntStream.range(first, estimates.index().targets())
        .filter(target -> !improper || estimates.index().beta(target) > 0);
  }

  /** Whether run.until is checked at this step, and stops the run. */
  public boolean meetsStoppingRule() {
    return pass.nextStop(steps - 1) == steps
        && experiment().until().filter(until -> until.isMet(estimates)).isPresent()
        && experiment().sampler().mayStop(this);
  }

  /** Whether walkers jump between the cold end's modes, through an exact term. */
  public boolean jumps() {
    return tuning().density().exact(End.COLD).isPresent();
  }

  /** Whether walkers have crossed the ladder and any windows often enough for errors to hold. */
  public boolean hasCrossedRange() {
    return hasCrossedLadder() && hasCrossedWindows();
  }

  /** Whether walkers have been across the windows and back, or there are no windows. */
  public boolean hasCrossedWindows() {
    return Visits.of(estimates).map(visits -> visits.rHat() <= MIXED).orElse(true);
  }

  /**
   * Whether walkers have made enough round trips between the ladder's ends, or the ends overlap.
   */
  public boolean hasCrossedLadder() {
    // An exact draw is independent of the past, so with an exact term at each end fewer trips
    // suffice.
    boolean renewed = tuning().density().exact().size() == End.values().length;
    return tally.roundTrips() >= experiment().walkers() / (renewed ? 4.0 : 1)
        || estimates.endsOverlap();
  }
}
