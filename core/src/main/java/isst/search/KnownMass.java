package isst.search;

import isst.density.End;
import isst.density.ExactTerm;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Well;
import java.util.List;

/**
 * The cold end's wells, and its Z as far as the warm-up knows it.
 *
 * @param wells the heaviest first
 * @param logZ the larger of the wells' log mass and the fit's log Z, which includes any mass that
 *     is in no well, as in a funnel
 */
public record KnownMass(List<Well> wells, double logZ) {
  /** A fraction of Z that counts as real mass. */
  public static final double REAL = 0.01;

  /**
   * Each set of integers has a well, and jumps reach the near ones, so only a large gain counts.
   */
  private static final double REAL_AMONG_INTEGERS = 0.75;

  static KnownMass of(Tuning tuning) {
    List<Well> wells = tuning.get(Search.class).coldWells(tuning);
    double fitted =
        tuning.density().exact(End.COLD).map(ExactTerm::logZ).orElse(Double.NEGATIVE_INFINITY);
    return new KnownMass(wells, Math.max(fitted, Well.logMassOf(wells)));
  }

  /** Whether a search has real mass that the search of a pass lacks. */
  public static boolean gains(Pass pass, Search after) {
    Tuning before = pass.tuning();
    KnownMass now = of(before.with(after));
    return now.inWells() - now.fractionOf(of(before).wells)
        > (pass.experiment().model().integers().isEmpty() ? REAL : REAL_AMONG_INTEGERS);
  }

  /** Returns the fraction of Z that is in the wells. */
  double inWells() {
    return fractionOf(wells);
  }

  double fractionOf(List<Well> some) {
    return some.isEmpty() ? 0 : StrictMath.exp(Well.logMassOf(some) - logZ);
  }
}
