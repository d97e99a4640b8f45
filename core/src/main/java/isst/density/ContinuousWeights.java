package isst.density;

import java.util.Arrays;

/** The log temperature weight, log ω(β), as a piecewise linear function through the nodes. */
public record ContinuousWeights(Ladder ladder, double[] logWeights) {
  private static final int POINTS_PER_INTERVAL = 8;

  /** Returns log ω(β). */
  public double at(double beta) {
    double[] nodes = ladder.nodes();
    int found = Arrays.binarySearch(nodes, beta);
    int below = Math.max(0, Math.min(nodes.length - 2, found >= 0 ? found : -found - 2));
    double slope = (logWeights[below + 1] - logWeights[below]) / (nodes[below + 1] - nodes[below]);
    return logWeights[below] + slope * (beta - nodes[below]);
  }

  /** Returns S(V) = ∫ ω(β) exp(−βV) dβ, by Gauss–Legendre quadrature on each linear piece. */
  public Mixture mixture() {
    double[] edges = ladder.nodes().clone();
    edges[0] = ladder.betaMin();
    edges[edges.length - 1] = ladder.betaMax();
    Ladder rule = Ladder.gaussLegendre(0, 1, POINTS_PER_INTERVAL);
    double[] betas = new double[(edges.length - 1) * POINTS_PER_INTERVAL];
    double[] logCoefficients = new double[betas.length];
    for (int i = 0; i < betas.length; i++) {
      int piece = i / POINTS_PER_INTERVAL;
      int point = i % POINTS_PER_INTERVAL;
      double width = edges[piece + 1] - edges[piece];
      betas[i] = edges[piece] + width * rule.nodes()[point];
      logCoefficients[i] = StrictMath.log(width * rule.quadrature()[point]) + at(betas[i]);
    }
    return new Mixture(betas, logCoefficients);
  }
}
