package isst.model;

import isst.simd.Lanes;
import isst.simd.ModelKernels;
import java.util.Arrays;
import java.util.Optional;

/** V = offset + ½ Σ stiffness · q². Walkers start in the minimum. */
public final class Harmonic implements Model {
  private final double[] stiffness;
  private final double offset;

  /** Creates an oscillator with one positive stiffness per dimension. */
  public Harmonic(double[] stiffness, double offset) {
    this.stiffness = stiffness.clone();
    this.offset = offset;
  }

  @Override
  public int dimension() {
    return stiffness.length;
  }

  @Override
  public void start(double[] position, Randomness random) {
    Arrays.fill(position, 0);
  }

  @Override
  public Evaluator newEvaluator() {
    return batch -> {
      ModelKernels.springs(stiffness, batch.position, batch.gradient, batch.energy);
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        batch.energy[lane] = 0.5 * batch.energy[lane] + offset;
      }
    };
  }

  @Override
  public Advice advice() {
    double stiffest = Arrays.stream(stiffness).max().orElseThrow();
    return Advice.of(Trait.WELL_BEHAVED, Trait.CHEAP)
        .withTimeStep(UNIT_TIME_STEP / Math.sqrt(stiffest));
  }

  @Override
  public Optional<ExactSolution> exact() {
    return Optional.of(this::exactAt);
  }

  private ExactSolution.State exactAt(double beta) {
    double logZ = -beta * offset;
    for (double k : stiffness) {
      logZ += 0.5 * StrictMath.log(2 * Math.PI / (beta * k));
    }
    double half = 0.5 * stiffness.length;
    return new ExactSolution.State(logZ, offset + half / beta, half, new double[0]);
  }
}
