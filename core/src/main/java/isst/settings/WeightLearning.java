package isst.settings;

import java.util.Optional;

/** How the temperature weights ω are found. */
public sealed interface WeightLearning {
  /** The initial log weights, if the user gave any. */
  Optional<double[]> given();

  /** Whether each walker has weights of its own, which change as it goes. */
  default boolean isPerWalker() {
    return this instanceof ByRecurrence || this instanceof Nguyen;
  }

  /**
   * All walkers share the weights, which the warm-up learns: see {@link
   * isst.density.PooledLearning}.
   */
  record Pooled(Optional<double[]> given) implements WeightLearning {}

  /**
   * The paper's recurrence, by which each walker updates its own weights at every step.
   *
   * @param rate the time step divided by {@code tempering.tau}, from 0 to 1
   */
  record ByRecurrence(Optional<double[]> given, double rate) implements WeightLearning {}

  /** The method of Nguyen et al.: each walker integrates its own running mean energies over β. */
  record Nguyen() implements WeightLearning {
    @Override
    public Optional<double[]> given() {
      return Optional.empty();
    }
  }

  /** Weights that never change. */
  record Fixed(double[] logWeights) implements WeightLearning {
    @Override
    public Optional<double[]> given() {
      return Optional.of(logWeights);
    }
  }
}
