package isst.density;

import isst.input.Binary;
import isst.simd.LaneArray;
import isst.simd.Pipeline;
import isst.simd.Rows;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The term exp(−U) Σ B_i ω_i exp(−β_i V) of the sampled density. It has one node for each β.
 *
 * @param logWeights log ω at each node, with Σ B ω = 1
 */
public record LadderTerm(Ladder ladder, double[] logWeights) implements Term, Binary.Writable {
  /** Returns the term without its factor exp(−U), as a function of V. */
  public Mixture mixture() {
    return Mixture.of(ladder, logWeights);
  }

  @Override
  public void addTo(BatchDensity density) {
    LaneArray logCoefficients = LaneArray.of(ladder.logCoefficients(logWeights));
    density.addNodes(
        logs ->
            kernel(
                ladder.nodes(), logCoefficients, density.batch.energy, density.sharedEnergy, logs));
  }

  /**
   * Returns the kernel that writes each node's log term, logCoefficient − β · energy, to a row of
   * {@code logs}.
   *
   * @param logCoefficients each node's log coefficient, which may differ by walker and between
   *     calls
   * @param shared a row of energies to subtract at every node, or null
   */
  public static Runnable kernel(
      double[] betas,
      LaneArray logCoefficients,
      double[] energy,
      double @Nullable [] shared,
      LaneArray logs) {
    int nodes = betas.length;
    double[] slopes = LaneArray.of(Arrays.stream(betas).map(beta -> -beta).toArray()).values;
    double[] out = logs.values;
    Runnable multiply = () -> Rows.multiply(slopes, energy, out, nodes);
    Runnable add = () -> Rows.combine(1, out, 1, logCoefficients.values, 0, out, nodes);
    return shared == null
        ? new Pipeline(multiply, add)::run
        : new Pipeline(multiply, () -> Rows.subtract(out, shared, out, nodes), add)::run;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, ladder.nodes());
    Binary.writeDoubles(out, logWeights);
  }
}
