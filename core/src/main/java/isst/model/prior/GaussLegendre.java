package isst.model.prior;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * A Gauss–Legendre rule on [0, 1]. It reaches full precision on an exponential that falls by up to
 * {@link #DECAY} e-folds, and on up to {@link #DEVIATIONS} standard deviations of a bell curve.
 */
final class GaussLegendre {
  static final int POINTS = 16;
  static final double DECAY = 12;
  static final double DEVIATIONS = 3;

  /** An integral may stop where the log of its integrand has fallen by this much. */
  static final double NEGLIGIBLE = -45;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(POINTS, 0, 1);

  private GaussLegendre() {}

  static double point(int i) {
    return RULE.getPoint(i);
  }

  static double weight(int i) {
    return RULE.getWeight(i);
  }

  /** The widest panel for an integrand whose logarithm has this slope and curvature. */
  static double width(double slope, double curvature) {
    return Math.min(DECAY / Math.abs(slope), DEVIATIONS / Math.sqrt(Math.abs(curvature)));
  }
}
