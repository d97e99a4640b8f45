package isst.sampler.langevin.tempering;

import isst.density.Ladder;
import isst.density.Mixture;
import isst.experiment.Tuning;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The energies beyond which a walker has reached the hot end of the range, and the cold end. */
public record RoundTripThresholds(double hot, double cold) implements Tuning.State {
  /**
   * An end node matters at an energy if log(its term / the mixture's mean term) is at least this.
   */
  private static final double MATTERS = StrictMath.log(0.1);

  /**
   * Returns the mean energies at the ends, assuming each weight is 1/Z. A single node gives
   * unreachable thresholds.
   */
  public static RoundTripThresholds impliedBy(Ladder ladder, double[] logWeights) {
    double[] nodes = ladder.nodes();
    int last = nodes.length - 1;
    if (last == 0) {
      return new RoundTripThresholds(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }
    return new RoundTripThresholds(
        (logWeights[1] - logWeights[0]) / (nodes[1] - nodes[0]),
        (logWeights[last] - logWeights[last - 1]) / (nodes[last] - nodes[last - 1]));
  }

  /**
   * Moves the thresholds outward until the end nodes matter there. Mean energies that were
   * estimated from walkers which never came near an end would otherwise be too easy to reach.
   */
  public RoundTripThresholds widened(Ladder ladder, double[] logWeights) {
    double step = 0.01 / (ladder.betaMax() - ladder.betaMin());
    return new RoundTripThresholds(
        outward(ladder, logWeights, 0, hot, step),
        outward(ladder, logWeights, ladder.size() - 1, cold, -step));
  }

  private static double outward(
      Ladder ladder, double[] logWeights, int node, double from, double firstStep) {
    Mixture mixture = Mixture.of(ladder, logWeights);
    double logRange = StrictMath.log(ladder.betaMax() - ladder.betaMin());
    double energy = from;
    double step = firstStep;
    while (logWeights[node] - ladder.nodes()[node] * energy + logRange
        < mixture.logDensity(energy) + MATTERS) {
      energy += step;
      step *= 1.1;
    }
    return energy;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeDouble(hot);
    out.writeDouble(cold);
  }

  @Override
  public RoundTripThresholds read(ByteBuffer in, Model model, int nodes) {
    return new RoundTripThresholds(in.getDouble(), in.getDouble());
  }
}
