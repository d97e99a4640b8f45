package isst.tempering;

import org.jspecify.annotations.Nullable;

/**
 * The choice of method, ladder and learning.
 *
 * @param logWeights log ω to keep or to start from; null if none were given
 * @param tau the time scale of the recurrence; infinite to leave the weights alone
 * @param alpha the damping of β in continuous tempering
 * @param perLevel whether a sample counts at its own level only, in standard simulated tempering
 */
public record Scheme(
    Method method,
    Ladder ladder,
    Learning learning,
    double @Nullable [] logWeights,
    double tau,
    double alpha,
    boolean perLevel) {

  /** How β moves. */
  public enum Method {
    ISST,
    ST,
    CONTINUOUS_ST,
    NONE
  }

  /** How the weights are found. */
  public enum Learning {
    POOLED,
    RECURRENCE,
    NGUYEN,
    NONE;

    /** Whether each walker has weights of its own, which change as it goes. */
    public boolean isPerWalker() {
      return this == RECURRENCE || this == NGUYEN;
    }
  }

  /** Returns the given weights, or else uniform ones, with Σ B ω = 1. */
  public double[] firstLogWeights() {
    return ladder.normalise(logWeights == null ? new double[ladder.size()] : logWeights);
  }

  /** Returns the density sampled under frozen weights. */
  public Mixture mixture(double[] frozenLogWeights) {
    return method == Method.CONTINUOUS_ST
        ? new ContinuousWeights(ladder, frozenLogWeights).mixture()
        : Mixture.of(ladder, frozenLogWeights);
  }
}
