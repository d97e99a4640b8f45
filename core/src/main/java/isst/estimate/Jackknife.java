package isst.estimate;

import java.util.function.ToDoubleFunction;

/**
 * Standard errors from leaving out each independent part of the samples in turn.
 *
 * @param sizes the number of samples in each part, which may differ (Busing's delete-m jackknife)
 */
record Jackknife(double[] sizes) {
  /**
   * Estimates a function of several totals.
   *
   * @param byPart for each total, what each part adds to it
   */
  Estimate estimate(ToDoubleFunction<double[]> function, double[]... byPart) {
    double[] totals = new double[byPart.length];
    double[][] leftOut = new double[byPart.length][];
    for (int k = 0; k < totals.length; k++) {
      totals[k] = sum(byPart[k]);
      leftOut[k] = withoutEach(byPart[k]);
    }
    double value = function.applyAsDouble(totals);
    double samples = sum(sizes);
    double variance = 0;
    for (int part = 0; part < sizes.length; part++) {
      for (int k = 0; k < totals.length; k++) {
        totals[k] = leftOut[k][part];
      }
      double change = function.applyAsDouble(totals) - value;
      variance += (samples / sizes[part] - 1) * change * change;
    }
    return new Estimate(value, sizes.length > 1 ? Math.sqrt(variance / sizes.length) : Double.NaN);
  }

  /** Estimates factor · Σ above / Σ below. */
  Estimate ratio(double[] above, double[] below, double factor) {
    return estimate(totals -> factor * totals[0] / totals[1], above, below);
  }

  /** A plain sum: a stream's compensated one has changed between JDKs. */
  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }

  /** By adding up the others, since taking one dominant part from the total would leave noise. */
  private static double[] withoutEach(double[] values) {
    double[] result = new double[values.length];
    for (int i = 1; i < values.length; i++) {
      result[i] = result[i - 1] + values[i - 1];
    }
    double after = 0;
    for (int i = values.length - 1; i >= 0; i--) {
      result[i] += after;
      after += values[i];
    }
    return result;
  }
}
