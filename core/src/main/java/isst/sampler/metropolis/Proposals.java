package isst.sampler.metropolis;

import isst.ensemble.Tally;
import isst.estimate.SumTable;
import isst.experiment.Tuning;
import isst.fitting.Scales;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.commons.math3.special.Erf;

/**
 * The scales and lengths of the {@link Leapfrog} steps at each node.
 *
 * @param steps each node's longest step, in units of its scales
 */
public record Proposals(Scales scales, double[] steps) implements Tuning.State {
  /** The fraction of its long steps that a node should accept. */
  private static final double ACCEPTANCE = 0.75;

  /** The measured acceptance rate is smoothed with this many imaginary tries at the target rate. */
  private static final double PRIOR_TRIES = 30;

  /** Returns proposals for one node, with the step that suits a Gaussian of these scales. */
  static Proposals of(Scales scales) {
    return new Proposals(
        scales, new double[] {1.4 / StrictMath.pow(scales.byNode().get(0).length, 1.0 / 6)});
  }

  /** Returns the proposals of some of the nodes. */
  Proposals select(int... nodes) {
    return new Proposals(
        scales.select(Arrays.stream(nodes)),
        Arrays.stream(nodes).mapToDouble(node -> steps[node]).toArray());
  }

  /**
   * Returns proposals with retuned step sizes, after a pass that sampled the nodes from {@code
   * firstNode} on.
   */
  Proposals adapted(int firstNode, Tally tally) {
    SumTable counts = tally.sums(Leapfrog.ACCEPTANCE);
    double[] better = steps.clone();
    for (int node = firstNode; node < steps.length; node++) {
      int row = node - firstNode;
      better[node] =
          adapted(
              steps[node],
              counts.value(row, Leapfrog.TRIED),
              counts.value(row, Leapfrog.ACCEPTED),
              ACCEPTANCE);
    }
    return new Proposals(scales, better);
  }

  /**
   * Returns a step size retuned from its acceptance counts. For a smooth energy the acceptance rate
   * is erfc of a multiple of the step's cube.
   */
  static double adapted(double step, double tried, double accepted, double target) {
    double rate = (accepted + PRIOR_TRIES * target) / (tried + PRIOR_TRIES);
    double ratio = Erf.erfcInv(target) / Erf.erfcInv(rate);
    double factor = rate < 0.2 ? 2.5 * rate + 0.1 : Math.min(1.5, StrictMath.cbrt(ratio));
    return Math.max(1e-4, Math.min(10, step * factor));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, steps);
    scales.write(out);
  }

  @Override
  public Proposals read(ByteBuffer in, Model model, int nodes) {
    double[] steps =
        Binary.readOptionalDoubles(in, nodes).orElseThrow(IllegalArgumentException::new);
    return new Proposals(Scales.read(in, nodes, model.dimension()), steps);
  }
}
