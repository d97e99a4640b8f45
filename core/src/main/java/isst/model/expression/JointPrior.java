package isst.model.expression;

import isst.model.ExactPrior;
import isst.model.Lazy;
import isst.model.Model;
import isst.model.Randomness;
import isst.model.graph.ScalarProgram;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;

/**
 * The joint prior of all coordinates, which writes starting positions and exact draws.
 *
 * <p>A vague prior has mass that double precision cannot hold: half of inv_gamma(0.001, 0.001) is
 * above 10³⁰⁸. A scale may also be too small to move a value from its centre. Redrawing would
 * inflate the evidence, so all such draws become one point, the <em>overflow</em>, which has their
 * mass and a likelihood of zero.
 *
 * @param samplers one for each coordinate, in dependency order
 * @param untempered evaluates U
 */
record JointPrior(List<CoordinateSampler> samplers, Lazy<ScalarProgram> untempered)
    implements ExactPrior {

  /** The most starts to try in search of one with no extreme value. */
  private static final int MAX_STARTS = 100;

  private static final int MAX_TRIALS = 4096;

  /** The approximate number of operations to spend on trial draws in {@link #requireDefined}. */
  private static final long BUDGET = 1_000_000;

  void start(double[] position, Randomness random) {
    int tries = 0;
    do {
      for (CoordinateSampler sampler : samplers) {
        sampler.start(position, random);
      }
    } while (isExtreme(position) && ++tries < MAX_STARTS);
  }

  @Override
  public void draw(double[] position, Randomness random) {
    for (CoordinateSampler sampler : samplers) {
      sampler.draw(position, random);
    }
    if (isExtreme(position) && !isRepresentable(position)) {
      for (CoordinateSampler sampler : samplers) {
        if (!sampler.isPeriodic()) {
          Arrays.fill(position, sampler.first, sampler.end, OVERFLOW);
        }
      }
    }
  }

  private boolean isExtreme(double[] position) {
    for (CoordinateSampler sampler : samplers) {
      if (sampler.isExtreme(position)) {
        return true;
      }
    }
    return false;
  }

  private boolean isRepresentable(double[] position) {
    return Arrays.stream(position).allMatch(z -> Math.abs(z) < OVERFLOW)
        && samplers.stream().noneMatch(sampler -> sampler.hasCollapsed(position))
        && Math.abs(untempered.get().at(position)[0]) < Math.sqrt(Model.FORBIDDEN);
  }

  @Override
  public int[] extremeCoordinates(double[] position) {
    if (!isExtreme(position)) {
      return new int[0];
    }
    return samplers.stream()
        .flatMapToInt(sampler -> sampler.extremeCoordinates(position))
        .distinct()
        .toArray();
  }

  /** Whether the walker in a lane of a batch's positions is at the overflow. */
  boolean isOverflow(double[] positions, int lane) {
    boolean found = false;
    for (int i = 0; i < samplers.size(); i++) {
      CoordinateSampler sampler = samplers.get(i);
      for (int k = sampler.first; k < sampler.end && !sampler.isPeriodic(); k++) {
        if (positions[Lanes.at(k, lane)] != OVERFLOW) {
          return false;
        }
        found = true;
      }
    }
    return found;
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
