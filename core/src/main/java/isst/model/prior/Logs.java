package isst.model.prior;

/** Arithmetic on numbers that are held as their logarithms. */
public final class Logs {
  static final double OF_TWO = StrictMath.log(2);

  /** The part of log 2 that {@link #OF_TWO} lacks. */
  private static final double OF_TWO_LOW = 2.3190468138462996e-17;

  private Logs() {}

  /**
   * Returns log x − rounded to within 10⁻³⁰, where {@code rounded} is log x in double precision. It
   * returns zero at once unless x is a normal positive number.
   */
  public static double roundingError(double x, double rounded) {
    if (!(x >= Double.MIN_NORMAL && x < 1e308)) {
      return 0;
    }
    // With x = 2^k f and s = (f − 1) / (f + 1), log x = k log 2 + 2s (1 + s²/3 + s⁴/5 + …). Each
    // number has a low part, which holds its rounding error.
    int k = Math.getExponent(x * Math.sqrt(2));
    double f = Math.scalb(x, -k);
    double sum = f + 1;
    double s = (f - 1) / sum;
    double sLow = (Math.fma(-s, sum, f - 1) - s * (f - (sum - 1))) / sum;
    double square = s * s;
    double squareLow = Math.fma(s, s, -square) + 2 * s * sLow;
    double series = 0;
    double seriesLow = 0;
    for (int odd = 41; odd > 0; odd -= 2) {
      double product = series * square;
      double coefficient = 1.0 / odd;
      double low = Math.fma(series, square, -product) + series * squareLow + seriesLow * square;
      series = coefficient + product;
      seriesLow = coefficient - series + product + Math.fma(-odd, coefficient, 1) / odd + low;
    }
    double whole = k * OF_TWO;
    double half = s * series;
    double halfLow = Math.fma(s, series, -half) + s * seriesLow + sLow * series;
    // The first two sums cancel their leading digits, so they are exact.
    return whole
        - rounded
        + 2 * half
        + (Math.fma(k, OF_TWO, -whole) + k * OF_TWO_LOW + 2 * halfLow);
  }

  /** Returns log(1 − p) from log p. */
  static double ofComplement(double logP) {
    return logP > -OF_TWO
        ? StrictMath.log(-StrictMath.expm1(logP))
        : StrictMath.log1p(-StrictMath.exp(logP));
  }

  /** Returns log p from log(p / (1 − p)). */
  static double ofLogistic(double logOdds) {
    return Math.min(logOdds, 0) - StrictMath.log1p(StrictMath.exp(-Math.abs(logOdds)));
  }
}
