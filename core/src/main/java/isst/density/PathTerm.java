package isst.density;

import isst.fitting.Gaussians;
import isst.fitting.LogSums;
import isst.input.Binary;
import isst.model.Batch;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A second ladder, from a fitted Gaussian q to the density p = exp(−βV − U) at one end of the
 * first. Its nodes are q^(1−t) p^t, for t in equal steps up to 1. That end's {@link ExactTerm} is
 * the node t = 0. With several modes, q is the Gaussian of the mode that <em>owns</em> the point,
 * whose weighted Gaussian is the largest there.
 *
 * @param logZ by mode and then by node, an estimate of the logarithm of that node's integral
 * @param share its target share of the samples, as a multiple of the whole first ladder's
 */
public record PathTerm(End end, List<double[]> logZ, double share)
    implements Term, Binary.Writable {
  /** The number of nodes, not counting the exact one. */
  public int size() {
    return logZ.get(0).length;
  }

  /** Returns a node's power of p. */
  public double t(int node) {
    return (node + 1.0) / size();
  }

  /**
   * Returns a node's target share within a mode. The last has half, since it gives the averages.
   */
  public double targetShare(int node) {
    return exactShare() + (node == size() - 1 ? share / 2 : 0);
  }

  /** The target share of the exact node, which is that of each node short of t = 1. */
  public double exactShare() {
    return share / 2 / size();
  }

  /** Returns each mode's log Z at t = 1. */
  public double[] logZByMode() {
    return logZ.stream().mapToDouble(own -> own[size() - 1]).toArray();
  }

  /** Returns each mode's fraction of Z. */
  public double[] modeWeights() {
    double[] weights = logZByMode();
    LogSums.toShares(weights);
    return weights;
  }

  @Override
  public void addTo(BatchDensity density) {
    SampledDensity whole = density.density;
    ExactTerm start = whole.exact(end).orElseThrow();
    double[] weights = start.gaussians().weights();

    double[][] logCoefficients = new double[logZ.size()][size()];
    for (int mode = 0; mode < weights.length; mode++) {
      for (int node = 0; node < size(); node++) {
        logCoefficients[mode][node] =
            start.logCoefficient(whole.tempered(), weights[mode] * targetShare(node))
                - logZ.get(mode)[node];
      }
    }
    double beta = whole.betaAt(end);
    int first = whole.firstPathNode(end);
    GaussiansLanes fit = density.gaussians(end);
    Batch batch = density.batch;
    density.addNodes(
        logs ->
            () -> {
              for (int lane = 0; lane < batch.walkers; lane++) {
                int mode = fit.owner(lane);
                double logQ = fit.logDensity(mode, lane);
                double logP = -beta * batch.energy[lane] - density.sharedEnergy[lane];
                for (int node = 0; node < size(); node++) {
                  logs.set(
                      first + node,
                      lane,
                      logCoefficients[mode][node] + (1 - t(node)) * logQ + t(node) * logP);
                }
              }
            });
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeArrays(out, logZ);
    out.writeDouble(share);
  }

  static PathTerm read(ByteBuffer in, ExactTerm start) {
    List<double[]> logZ = Binary.readList(in, Binary::readDoubles);
    Binary.require(
        start.fit().filter(Gaussians.class::isInstance).isPresent()
            && logZ.size() == start.gaussians().modes().size()
            && logZ.stream().allMatch(own -> own.length > 0 && own.length == logZ.get(0).length));
    return new PathTerm(start.end(), logZ, in.getDouble());
  }
}
