package isst.model.expression;

import isst.model.ExactPrior;
import isst.model.Randomness;
import java.util.List;

/**
 * The joint prior of all coordinates, which writes starting positions and exact draws.
 *
 * @param samplers one for each coordinate, in dependency order
 */
record JointPrior(List<CoordinateSampler> samplers) implements ExactPrior {
  private static final int MAX_TRIALS = 4096;

  /** The approximate number of operations to spend on trial draws in {@link #requireDefined}. */
  private static final long BUDGET = 1_000_000;

  void start(double[] position, Randomness random) {
    for (CoordinateSampler sampler : samplers) {
      sampler.start(position, random);
    }
  }

  @Override
  public void draw(double[] position, Randomness random) {
    for (CoordinateSampler sampler : samplers) {
      sampler.draw(position, random);
    }
  }

  /**
   * Throws if trial draws show that a hierarchical prior can get invalid parameters, as when a
   * scale has a normal prior and so can be negative. The joint density would not integrate to one.
   */
  void requireDefined(int dimension) {
    if (samplers.stream().noneMatch(CoordinateSampler::isConditional)) {
      return;
    }
    long cost = samplers.stream().mapToLong(CoordinateSampler::cost).sum();
    Randomness random = Randomness.fixed();
    double[] position = new double[dimension];
    for (long trial = 0; trial < Math.min(MAX_TRIALS, 16 + BUDGET / cost); trial++) {
      for (CoordinateSampler sampler : samplers) {
        if (sampler.isConditional()) {
          sampler
              .faultAt(position)
              .ifPresent(
                  fault -> {
                    throw fault;
                  });
        }
        sampler.draw(position, random);
      }
    }
  }
}
