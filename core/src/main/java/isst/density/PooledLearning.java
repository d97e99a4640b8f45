package isst.density;

import java.util.Arrays;

/** The arithmetic of pooled learning, in which all walkers share one set of weights. */
public final class PooledLearning {
  /** The largest change that one pass may make to a node's log weight. */
  private static final double MAX_CHANGE = 5;

  private PooledLearning() {}

  /** Returns log ω by integrating d log ω/dβ = ⟨V⟩, from V's mean and variance at each node. */
  public static double[] integrate(Ladder ladder, double[] means, double[] variances) {
    double[] nodes = ladder.nodes();
    double[] logWeights = new double[nodes.length];
    for (int i = 1; i < nodes.length; i++) {
      double width = nodes[i] - nodes[i - 1];
      double drop = means[i - 1] - means[i];
      // Fit ⟨V⟩ = a + c/(β + shift), and let r be the ratio of β + shift across the interval. The
      // shift is zero, except from β = 0, where it comes from the slope −var V at the far node.
      // That is exact for a harmonic well, and as r → 1 it is the trapezoid rule.
      double r = nodes[i - 1] > 0 ? nodes[i] / nodes[i - 1] : drop / (variances[i] * width);
      double fractionOfDrop =
          r > 1.001 && r < Double.POSITIVE_INFINITY
              ? (r * StrictMath.log(r) / (r - 1) - 1) / (r - 1)
              : 0.5;
      logWeights[i] = logWeights[i - 1] + width * (means[i] + fractionOfDrop * drop);
    }
    return ladder.normalise(logWeights);
  }

  /** Returns the log weights moved toward −logZ, each by at most {@link #MAX_CHANGE}. */
  public static double[] update(Ladder ladder, double[] logWeights, double[] logZ) {
    double[] excess = logExcess(ladder, logWeights, logZ);
    double[] moved = new double[ladder.size()];
    Arrays.setAll(
        moved, i -> logWeights[i] - Math.max(-MAX_CHANGE, Math.min(MAX_CHANGE, excess[i])));
    return ladder.normalise(moved);
  }

  /**
   * Returns the log weights moved toward −logZ, damped by adding {@code credit} times its target
   * share to each node's share.
   */
  public static double[] updateGently(
      Ladder ladder, double[] logWeights, double[] logZ, double credit) {
    double[] shares = ladder.shares(logWeights, logZ);
    double[] moved = new double[ladder.size()];
    Arrays.setAll(
        moved, i -> logWeights[i] - StrictMath.log(shares[i] / ladder.targetShare(i) + credit));
    return ladder.normalise(moved);
  }

  /** Returns the largest |log(share / target)| over the nodes. */
  public static double imbalance(Ladder ladder, double[] logWeights, double[] logZ) {
    return Arrays.stream(logExcess(ladder, logWeights, logZ)).map(Math::abs).max().orElseThrow();
  }

  private static double[] logExcess(Ladder ladder, double[] logWeights, double[] logZ) {
    double[] shares = ladder.shares(logWeights, logZ);
    Arrays.setAll(shares, i -> StrictMath.log(shares[i] / ladder.targetShare(i)));
    return shares;
  }
}
