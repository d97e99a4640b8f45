package isst.model.prior;

import org.apache.commons.math3.special.Gamma;

/** Relatives of the gamma function, in forms that do not cancel at huge or tiny arguments. */
public final class Gammas {
  private static final double[] REMAINDER_POLYNOMIAL = {
    5.6032277139055435e-12,
    -1.758602300136066e-11,
    2.5843394937646347e-11,
    -8.124317793081153e-11,
    3.2422060675366865e-10,
    -1.0293452801732435e-09,
    3.184500609101465e-09,
    -1.0181692870879046e-08,
    3.27132065418528e-08,
    -1.0527466790085996e-07,
    3.412534617790996e-07,
    -1.111377221958073e-06,
    3.6434343103967742e-06,
    -1.2068595675765313e-05,
    4.028418369463158e-05,
    -0.00013579308433300688,
    0.00046580196437583294,
    -0.0016138665687539424,
    0.005498108271783262,
    -0.017934443853810367,
    0.05535585136999668
  };

  private static final double[] DECLINE_POLYNOMIAL = {
    3.7205300207067756e-13,
    -1.0152378834954616e-12,
    3.586322608948087e-12,
    -7.357120360743313e-12,
    2.4103986384960393e-11,
    -1.2150506603058964e-10,
    3.2532752823773416e-10,
    -1.1527413548633287e-09,
    4.4617035789808405e-09,
    -1.3847989208541345e-08,
    5.2197766396996163e-08,
    -1.9642730434566997e-07,
    6.709385396173883e-07,
    -2.654812604956669e-06,
    1.073618669719291e-05,
    -4.0353895498800856e-05,
    0.00017631289974181686,
    -0.0009050244689782627,
    0.004285667328405959,
    -0.016826254382438743,
    0.05496772141785531
  };

  /** The {@link #stirlingRemainder} of x ≥ 1, to a relative 10⁻¹⁶. */
  public static final ReciprocalPolynomial REMAINDER =
      new ReciprocalPolynomial(2, 1, REMAINDER_POLYNOMIAL);

  /** The {@link #stirlingDecline} of x ≥ 1, to a relative 10⁻¹⁶. */
  public static final ReciprocalPolynomial DECLINE =
      new ReciprocalPolynomial(2, 1, DECLINE_POLYNOMIAL);

  /** The asymptotic series of log x − 1/(2x) − ψ(x) in powers of 1/x², highest first. */
  private static final double[] DIGAMMA_SERIES = {
    1.0 / 12, -691.0 / 32760, 1.0 / 132, -1.0 / 240, 1.0 / 252, -1.0 / 120, 1.0 / 12, 0
  };

  private Gammas() {}

  /** Returns δ(x) = log Γ(x) − (x − ½) log x + x − log √(2π), the error of Stirling's formula. */
  public static double stirlingRemainder(double x) {
    return x < 1 ? REMAINDER.at(x + 1) + (x + 0.5) * StrictMath.log1p(1 / x) - 1 : REMAINDER.at(x);
  }

  /** Returns −x δ′(x), where δ is the {@link #stirlingRemainder}. */
  public static double stirlingDecline(double x) {
    return x < 1
        ? (x * DECLINE.at(x + 1) + x + 0.5) / (x + 1) - x * StrictMath.log1p(1 / x)
        : DECLINE.at(x);
  }

  /** Returns ψ(x + h) − ψ(x) − log(1 + h / x), where ψ is the digamma function. h may be ∞. */
  static double digammaExcess(double x, double h) {
    return (0.5 / (1 + x / h) + stirlingDecline(x)) / x - stirlingDecline(x + h) / (x + h);
  }

  /** Returns log Γ(x) for x &gt; 0. Commons Math's allocates on every call with a small x. */
  public static double logGamma(double x) {
    if (!(x > 0)) {
      return Double.NaN;
    } else if (x > 2.5) {
      double stirling = (x - 0.5) * StrictMath.log(x) - x + StandardNormal.LOG_NORMALISER;
      return stirling + stirlingRemainder(x);
    }
    // The function is zero at 1 and at 2, so it is found from 1 / Γ − 1.
    return x < 0.5
        ? -StrictMath.log1p(Gamma.invGamma1pm1(x)) - StrictMath.log(x)
        : -StrictMath.log1p(Gamma.invGamma1pm1(x - 1));
  }

  /** Returns ψ(x) for x &gt; 0. Commons Math's has only eight digits. */
  public static double digamma(double x) {
    return digammaGap(1, x, x - 1) - Gamma.GAMMA;
  }

  /**
   * Returns ψ(to) − ψ(from). The caller gives {@code step = to − from} too, because a small step is
   * lost in the rounding of the other two.
   */
  public static double digammaGap(double from, double to, double step) {
    if (!(from > 0 && to > 0)) {
      return Double.NaN;
    } else if (step < 0) {
      return -digammaGap(to, from, -step);
    }
    double sum = 0;
    double x = from;
    double y = to;
    for (; x < 12; x++, y++) {
      sum += step / y / x;
    }
    // Horner's rule gives the series at 1/x² and its divided difference with 1/y² together.
    double series = 0;
    double divided = 0;
    for (double coefficient : DIGAMMA_SERIES) {
      divided = divided / (y * y) + series;
      series = series / (x * x) + coefficient;
    }
    return sum + StrictMath.log1p(step / x) + step / y / x * (0.5 + (1 / x + 1 / y) * divided);
  }

  /** Returns the logarithm of the beta function. */
  public static double logBeta(double a, double b) {
    double small = Math.min(a, b);
    double large = Math.max(a, b);
    if (!(small > 0 && large < Double.POSITIVE_INFINITY)) {
      return small == 0 ? Double.POSITIVE_INFINITY : small > 0 ? -large : Double.NaN;
    } else if (a == 1 || b == 1) {
      return -StrictMath.log(a * b);
    }
    double ratio = Math.max(small / large, Double.MIN_VALUE);
    double entropy = (a + b) * StrictMath.log1p(ratio) - small * StrictMath.log(ratio);
    return -entropy - BetaDensity.logPeak(a, b);
  }

  /** Returns the logarithm of the binomial coefficient, for real n and k with −1 ≤ k ≤ n + 1. */
  public static double logChoose(double n, double k) {
    double fewer = Math.min(k, n - k);
    double more = Math.max(k, n - k);
    if (!(Math.abs(fewer) < 0.1)) {
      return -StrictMath.log1p(n) - logBeta(more + 1, fewer + 1);
    }
    // The result is near zero, so integrate its derivative from where it is zero.
    double mean = 0;
    for (int i = 0; i < GaussLegendre.POINTS && fewer != 0; i++) {
      double x = 1 + fewer * GaussLegendre.point(i);
      mean += GaussLegendre.weight(i) * digammaGap(x, x + more, more);
    }
    return fewer * mean;
  }
}
