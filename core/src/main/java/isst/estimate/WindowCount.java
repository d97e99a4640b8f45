package isst.estimate;

import org.apache.commons.math3.util.FastMath;

/**
 * How visits to the windows are counted. A draw from an exact node's tail may put a walker, with
 * negligible weight, in a window that the ladder never reaches. That does not count as a visit.
 *
 * @param windows the windows, as the bins of a histogram
 * @param logExactCoefficients the log coefficients in the mixture of the hot and the cold exact
 *     node; −∞ for a node that is absent
 */
public record WindowCount(Histogram windows, double[] logExactCoefficients) {
  /**
   * A sample is a visit only if exact nodes make up less than this fraction of the density there.
   */
  public static final double MAX_EXACT_FRACTION = 0.99;

  /** Returns the coefficients of a mixture with no exact node. */
  public static double[] noExactNodes() {
    return new double[] {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
  }

  /** Whether a sample counts as a visit, given its log weight at each exact node. */
  boolean counts(double logHotWeight, double logColdWeight) {
    return FastMath.exp(logExactCoefficients[0] + logHotWeight)
            + FastMath.exp(logExactCoefficients[1] + logColdWeight)
        < MAX_EXACT_FRACTION;
  }
}
