package isst.model.prior;

/**
 * A function that falls as 1 / x, in a form that needs no branches: s p(1 − 2s), where p is a
 * polynomial and s = pivot / (x + offset). Each polynomial interpolates at Chebyshev points of [−1,
 * 1], which covers all x from pivot − offset to infinity.
 */
public final class ReciprocalPolynomial {
  public final double pivot;
  public final double offset;
  private final double[] coefficients;

  ReciprocalPolynomial(double pivot, double offset, double[] coefficients) {
    this.pivot = pivot;
    this.offset = offset;
    this.coefficients = coefficients;
  }

  /** The polynomial's coefficients, highest power first. */
  public double[] coefficients() {
    return coefficients.clone();
  }

  /** Returns the function's value. */
  public double at(double x) {
    double s = pivot / (x + offset);
    double t = Math.fma(s, -2, 1);
    double sum = coefficients[0];
    for (int i = 1; i < coefficients.length; i++) {
      sum = Math.fma(sum, t, coefficients[i]);
    }
    return sum * s;
  }
}
