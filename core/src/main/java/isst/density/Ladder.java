package isst.density;

import isst.fitting.LogSums;
import isst.input.Binary;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Nodes β_i in a range, from hot to cold, with their quadrature weights B_i.
 *
 * @param quadrature the weights B_i, which add up to the length of the range
 */
public record Ladder(double betaMin, double betaMax, double[] nodes, double[] quadrature) {
  /** The most nodes that a ladder may have. */
  public static final int MAX_NODES = 1_000;

  /** Returns a ladder of one node, for sampling without tempering. */
  public static Ladder single(double beta) {
    return new Ladder(beta, beta, new double[] {beta}, new double[] {1});
  }

  /** The paper's ladder. Its nodes exclude both ends of the range. */
  public static Ladder gaussLegendre(double betaMin, double betaMax, int size) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(size, betaMin, betaMax);
    return new Ladder(
        betaMin,
        betaMax,
        IntStream.range(0, size).mapToDouble(rule::getPoint).toArray(),
        IntStream.range(0, size).mapToDouble(rule::getWeight).toArray());
  }

  /** Nodes at equal steps, both ends included. */
  public static Ladder linear(double betaMin, double betaMax, int size) {
    return withEnds(betaMin, betaMax, size, i -> betaMin + (betaMax - betaMin) * i / (size - 1));
  }

  /** Nodes in equal ratios, both ends included. The range may not start at zero. */
  public static Ladder geometric(double betaMin, double betaMax, int size) {
    return withEnds(
        betaMin, betaMax, size, i -> betaMin * StrictMath.pow(betaMax / betaMin, i / (size - 1.0)));
  }

  /** A node at zero, and the others in equal ratios from {@code lowest}. */
  public static Ladder geometricFromZero(double lowest, double betaMax, int size) {
    return withEnds(
        0, betaMax, size, i -> lowest * StrictMath.pow(betaMax / lowest, (i - 1) / (size - 2.0)));
  }

  private static Ladder withEnds(
      double betaMin, double betaMax, int size, IntToDoubleFunction inner) {
    double[] nodes = new double[size];
    Arrays.setAll(nodes, i -> i == 0 ? betaMin : i == size - 1 ? betaMax : inner.applyAsDouble(i));
    double[] quadrature = new double[size];
    Arrays.fill(quadrature, (betaMax - betaMin) / size);
    return new Ladder(betaMin, betaMax, nodes, quadrature);
  }

  /**
   * Returns a ladder over the same range with other nodes and equal quadrature weights. If the
   * nodes are unchanged, this ladder is returned with its own weights.
   */
  public Ladder withNodes(double... others) {
    Binary.require(others.length > 0);
    double[] equal = new double[others.length];
    Arrays.fill(equal, (betaMax - betaMin) / others.length);
    return Arrays.equals(others, nodes) ? this : new Ladder(betaMin, betaMax, others, equal);
  }

  /** The β of the last node. */
  public double coldest() {
    return nodes[nodes.length - 1];
  }

  /** The number of nodes. */
  public int size() {
    return nodes.length;
  }

  /** Returns the index of the node nearest to a β. */
  public int nearest(double beta) {
    return IntStream.range(0, size())
        .boxed()
        .min(Comparator.comparingDouble(i -> Math.abs(nodes[i] - beta)))
        .orElseThrow();
  }

  /** Returns each node's log coefficient in the mixture: log(quadrature weight) + log weight. */
  public double[] logCoefficients(double[] logWeights) {
    double[] result = new double[size()];
    Arrays.setAll(result, i -> StrictMath.log(quadrature[i]) + logWeights[i]);
    return result;
  }

  /** Returns the log weights, shifted so that the mixture's coefficients B_i ω_i add up to one. */
  public double[] normalise(double[] logWeights) {
    double logSum = LogSums.of(logCoefficients(logWeights));
    return Arrays.stream(logWeights).map(logWeight -> logWeight - logSum).toArray();
  }

  /**
   * Returns each node's share of the samples, which is proportional to its coefficient times its Z.
   */
  public double[] shares(double[] logWeights, double[] logZ) {
    double[] terms = logCoefficients(logWeights);
    Arrays.setAll(terms, i -> terms[i] + logZ[i]);
    double logSum = LogSums.of(terms);
    return Arrays.stream(terms).map(term -> StrictMath.exp(term - logSum)).toArray();
  }

  /** Returns a node's share under the ideal weights ω = 1/Z. */
  public double targetShare(int node) {
    return quadrature[node] / Arrays.stream(quadrature).reduce(0, Double::sum);
  }
}
