package isst.model.prior;

/** Arithmetic on numbers that are held as their logarithms. */
public final class Logs {
  static final double OF_TWO = StrictMath.log(2);

  /** The part of log 2 that {@link #OF_TWO} lacks. */
  private static final double OF_TWO_LOW = 2.3190468138462996e-17;

  private Logs() {}

  /**
   * Returns log x − rounded to within 10⁻¹⁹, where {@code rounded} is log x in double precision. It
   * returns zero at once unless x is a normal positive number.
   */
  public static double roundingError(double x, double rounded) {
    if (!(x >= Double.MIN_NORMAL && x < 1e308)) {
      return 0;
    }
    // With x = 2^k f and s = (f − 1) / (f + 1), log x = k log 2 + 2 (s + s³/3 + s⁵/5 + …). The
    // first
    // three terms need twice the precision, so each has a low part.
    int k = Math.getExponent(x * Math.sqrt(2));
    double f = Math.scalb(x, -k);
    double sum = f + 1;
    double s = (f - 1) / sum;
    double sLow = (Math.fma(-s, sum, f - 1) - s * (f - (sum - 1))) / sum;
    double square = s * s;
    double cube = square * s;
    double cubeLow = Math.fma(square, s, -cube) + Math.fma(s, s, -square) * s;
    double third = cube / 3;
    double thirdLow = (Math.fma(-3, third, cube) + cubeLow) / 3;
    double rest = 0;
    for (int odd = 27; odd >= 5; odd -= 2) {
      rest = (rest + 1.0 / odd) * square;
    }
    double whole = k * OF_TWO;
    double low =
        Math.fma(k, OF_TWO, -whole) + k * OF_TWO_LOW + 2 * (sLow / (1 - square) + thirdLow);
    // Each of these sums cancels the leading digits of the one before, so it is exact.
    return whole - rounded + 2 * s + 2 * third + 2 * rest * cube + low;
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
