package isst.settings;

import isst.density.ContinuousWeights;
import isst.density.Ladder;
import isst.density.Mixture;

/** How β changes as a walker moves, and how the weights of the nodes are found. */
public sealed interface TemperingMethod {
  WeightLearning learning();

  /** Returns the density that is sampled under frozen weights, as a function of the energy. */
  default Mixture mixture(Ladder ladder, double[] logWeights) {
    return Mixture.of(ladder, logWeights);
  }

  /** Whether a sample counts only at the node where it was taken. */
  default boolean perLevel() {
    return false;
  }

  /** Infinite switch simulated tempering. */
  record Isst(WeightLearning learning) implements TemperingMethod {}

  /** Standard simulated tempering. */
  record Standard(WeightLearning learning, boolean perLevel) implements TemperingMethod {}

  /**
   * Continuous simulated tempering.
   *
   * @param variance the variance of the free diffusion of β in one time step: 2 · time step /
   *     (alpha · reference β)
   */
  record Continuous(WeightLearning learning, double variance) implements TemperingMethod {
    @Override
    public Mixture mixture(Ladder ladder, double[] logWeights) {
      return new ContinuousWeights(ladder, logWeights).mixture();
    }
  }

  /** No tempering: the ladder has one node. */
  record None() implements TemperingMethod {
    @Override
    public WeightLearning learning() {
      return new WeightLearning.Fixed(new double[1]);
    }
  }
}
