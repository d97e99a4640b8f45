package isst.tempering;

import isst.simd.RandomLanes;

/** How β moves. Each method has its own settings alone, and makes its own {@link Tempering}. */
public sealed interface TemperingMethod {
  /** How the weights are found. */
  WeightLearning learning();

  /** Returns the tempering for a batch's row of energies. */
  Tempering start(
      Ladder ladder,
      double[] logWeights,
      RoundTripThresholds thresholds,
      double[] energy,
      RandomLanes random);

  /** Returns the density that is sampled under frozen weights. */
  default Mixture mixture(Ladder ladder, double[] logWeights) {
    return Mixture.of(ladder, logWeights);
  }

  /** Whether a sample counts at its own node only. */
  default boolean perLevel() {
    return false;
  }

  /** Infinite switch simulated tempering. */
  record Isst(WeightLearning learning) implements TemperingMethod {
    @Override
    public Tempering start(
        Ladder ladder,
        double[] logWeights,
        RoundTripThresholds thresholds,
        double[] energy,
        RandomLanes random) {
      return learning instanceof WeightLearning.ByRecurrence recurrence
          ? new Recurrence(energy, ladder, logWeights, recurrence.rate())
          : new InfiniteSwitch(energy, mixture(ladder, logWeights), thresholds);
    }
  }

  /** Standard simulated tempering. */
  record Standard(WeightLearning learning, boolean perLevel) implements TemperingMethod {
    @Override
    public Tempering start(
        Ladder ladder,
        double[] logWeights,
        RoundTripThresholds thresholds,
        double[] energy,
        RandomLanes random) {
      return learning instanceof WeightLearning.Nguyen
          ? new SimulatedTempering(energy, ladder, new NguyenWeights(ladder), 0, random)
          : new SimulatedTempering(
              energy, ladder, LevelWeights.frozen(logWeights), ladder.size() - 1, random);
    }
  }

  /**
   * Continuous simulated tempering.
   *
   * @param variance of the free diffusion of β in one time step: 2Δt / (α β_ref)
   */
  record Continuous(WeightLearning learning, double variance) implements TemperingMethod {
    @Override
    public Tempering start(
        Ladder ladder,
        double[] logWeights,
        RoundTripThresholds thresholds,
        double[] energy,
        RandomLanes random) {
      return new ContinuousTempering(
          energy, new ContinuousWeights(ladder, logWeights), variance, random);
    }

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

    @Override
    public Tempering start(
        Ladder ladder,
        double[] logWeights,
        RoundTripThresholds thresholds,
        double[] energy,
        RandomLanes random) {
      return TemperatureSchedule.constant(energy, ladder.betaMax());
    }
  }
}
