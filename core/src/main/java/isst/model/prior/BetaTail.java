package isst.model.prior;

/**
 * The logarithm of the regularised incomplete beta function, and its derivatives. The arguments are
 * those of {@link BetaDensity}, so an infinite shape gives an incomplete gamma function.
 *
 * <p>The smaller tail is computed, and the larger follows from it. Everyday shapes use DiDonato and
 * Morris's continued fraction. It is slow for large shapes, and for tiny ones it gives a tail too
 * near one, so those integrate the density instead, at a cost that does not grow with the shapes.
 */
public enum BetaTail {
  /** The log probability below the offset t. */
  VALUE,
  /** Its derivative in t. */
  SLOPE,
  /** Its derivative in a, with x held fixed. */
  A_SLOPE,
  /** Its derivative in b, with x held fixed. */
  B_SLOPE,
  /** Its derivative in a, with t held fixed, as it is in Student's t distribution. */
  A_SLOPE_AT_OFFSET;

  private static final double SMALL_SHAPE = 0.01;
  private static final double LARGE_SHAPE = 1e4;

  /** In the continued fraction, this shape cannot be told from an infinite one. */
  private static final double HUGE_SHAPE = 1e100;

  /** The complement of a probability whose logarithm is above this would lose a digit. */
  private static final double NEAR_ONE = -0.1;

  /** Neither method needs half as many steps. The limit bounds the time if a value overflows. */
  private static final int MAX_STEPS = 1000;

  /** Returns this quantity, or NaN if the arguments are invalid. */
  public double at(double a, double b, double t) {
    if (!BetaDensity.accepts(a, b, t)) {
      return Double.NaN;
    }
    double small = Math.min(a, b);
    // At a fixed offset, the continued fraction's derivative in a large shape cancels.
    boolean everyday =
        small >= SMALL_SHAPE
            && (this == A_SLOPE_AT_OFFSET ? a + b : small) <= LARGE_SHAPE
            && Math.abs(t) < 100;
    // The continued fraction converges fastest for x below (a + 1) / (a + b + 2).
    boolean lower = t <= (everyday ? StrictMath.log((1 + 1 / a) / (1 + 1 / b)) : 0);
    if (lower && everyday) {
      return ofSide(a, b, t, true, true);
    }
    double log = VALUE.ofSide(a, b, t, lower, everyday);
    if (!everyday && log > NEAR_ONE) {
      lower = !lower;
      log = VALUE.ofSide(a, b, t, lower, false);
    }
    if (this == VALUE) {
      return lower ? log : Logs.ofComplement(log);
    }
    double factor = lower ? 1 : -1 / StrictMath.expm1(-log);
    return factor == 0 ? 0 : factor * ofSide(a, b, t, lower, everyday);
  }

  /**
   * Returns this quantity for one tail. The upper tail is the lower one with the shapes swapped.
   */
  private double ofSide(double a, double b, double t, boolean lower, boolean everyday) {
    double first = lower ? a : b;
    double second = lower ? b : a;
    double offset = lower ? t : -t;
    boolean inFirst = lower != (this == B_SLOPE);
    double logDensity = this == VALUE ? BetaDensity.log(a, b, t) : 0;
    if (logDensity == Double.NEGATIVE_INFINITY || Double.isInfinite(t)) {
      return logDensity;
    }
    double result =
        everyday
            ? byFraction(first, second, offset, inFirst)
            : byQuadrature(first, second, offset, inFirst);
    return switch (this) {
      case VALUE -> logDensity + result;
      case SLOPE -> lower ? result : -result;
      default -> result;
    };
  }

  /**
   * Evaluates the density over the lower tail as a continued fraction, by Steed's method. Each name
   * that starts with d is the derivative of a variable in one shape.
   *
   * @param inA whether the shape to differentiate in is a, and not b
   * @return this quantity, less the log density if it is the value
   */
  private double byFraction(double shapeA, double shapeB, double t, boolean inA) {
    double a = Math.min(shapeA, HUGE_SHAPE);
    double b = Math.min(shapeB, HUGE_SHAPE);
    double odds = a / b * StrictMath.exp(t);
    double y = 1 / (1 + odds);
    double x = odds * y;
    boolean inShape = this != VALUE && this != SLOPE;
    double da = inShape && inA ? 1 : 0;
    double db = inShape && !inA ? 1 : 0;
    double lambda = BetaDensity.slope(shapeA, shapeB, t) + 1;
    double dLambda = da * y - db * x;
    double sum = a / (a + 1) * lambda;
    double dSum = (da * lambda / (a + 1) + a * dLambda) / (a + 1);
    double ratio = 0;
    double dRatio = 0;
    double term = 0;
    double dTerm = 0;
    for (int m = 1; m < MAX_STEPS; m++) {
      double over = 1 / (a + 2 * m - 1);
      double next = 1 / (a + 2 * m + 1);
      double u = (a + (m - 1)) * over;
      double v = (a + b + (m - 1)) * x * over;
      double w = m * (b - m) * x;
      double dw = m * db * x;
      double numerator = u * v * w;
      double dNumerator =
          (da * m * over * v + u * ((da + db) * x - v * da)) * over * w + u * v * dw;
      double linear = lambda + m * (1 + y);
      double denominator = m + w * over + (a + m) * next * linear;
      double dDenominator =
          (dw - w * over * da) * over + (da * (m + 1) * next * linear + (a + m) * dLambda) * next;
      double carried = m == 1 ? 1 : -ratio * term;
      double dCarried = -(dRatio * term + ratio * dTerm);
      double dBelow = dDenominator + dNumerator * ratio + numerator * dRatio;
      ratio = 1 / (denominator + numerator * ratio);
      dRatio = -ratio * ratio * dBelow;
      term = numerator * ratio * carried;
      dTerm = (dNumerator * ratio + numerator * dRatio) * carried + numerator * ratio * dCarried;
      sum += term;
      dSum += dTerm;
      if (Math.abs(term) <= 1e-16 * sum && Math.abs(dTerm) <= 1e-16 * Math.abs(dSum)) {
        break;
      }
    }
    if (!inShape) {
      return this == VALUE ? -StrictMath.log(sum) : sum;
    }
    double ofDensity =
        inA
            ? BetaDensity.shapeSlope(shapeA, shapeB, t)
            : BetaDensity.shapeSlope(shapeB, shapeA, -t);
    double ofMode = this != A_SLOPE_AT_OFFSET ? 0 : inA ? sum / a : -sum / b;
    return ofDensity - dSum / sum + ofMode;
  }

  /**
   * Integrates the density from t downwards in panels, and returns what {@link #byFraction} does. A
   * derivative in a shape is the mean, over the tail, of that of the log density.
   */
  private double byQuadrature(double a, double b, double t, boolean inA) {
    boolean inShape = this != VALUE && this != SLOPE;
    double logPeakCurvature = StrictMath.log(BetaDensity.curvature(a, b) / Math.min(1, a + b));
    double mass = 0;
    double moment = 0;
    double start = t;
    double logHeight = 0;
    for (int panel = 0; panel < MAX_STEPS && logHeight > GaussLegendre.NEGLIGIBLE; panel++) {
      // Apart from a linear term, the log density here is that of a beta distribution whose mode is
      // at the panel's start. Measuring from there keeps the digits of small differences.
      double logRatioA = BetaDensity.logRatio(a, b, start);
      double logRatioB = BetaDensity.logRatio(b, a, -start);
      double localA = a * StrictMath.exp(logRatioA);
      double localB = b * StrictMath.exp(logRatioB);
      double slope = BetaDensity.slope(a, b, start);
      double width =
          Math.min(
              GaussLegendre.width(slope, BetaDensity.curvature(localA, localB)),
              reach(-(logPeakCurvature + logRatioA + logRatioB), localA < localB));
      for (int i = 0; i < GaussLegendre.POINTS; i++) {
        double step = -width * GaussLegendre.point(i);
        double log = logHeight + slope * step - BetaDensity.deviance(localA, localB, step);
        double part = width * GaussLegendre.weight(i) * StrictMath.exp(log);
        mass += part;
        if (inShape) {
          double at = start + step;
          double logRatio = inA ? BetaDensity.logRatio(a, b, at) : BetaDensity.logRatio(b, a, -at);
          moment += part * (this == A_SLOPE_AT_OFFSET ? -BetaDensity.excess(logRatio) : logRatio);
        }
      }
      logHeight -= slope * width + BetaDensity.deviance(localA, localB, -width);
      start -= width;
    }
    if (!inShape) {
      return this == VALUE ? StrictMath.log(mass) : 1 / mass;
    }
    return moment / mass + (inA ? Gammas.digammaExcess(a, b) : Gammas.digammaExcess(b, a));
  }

  /**
   * Returns the widest panel that resolves the bend of the log density, from a distance in log
   * odds. The curvature falls exponentially with that distance, and is negligible beyond 40. So a
   * panel that nears the bend may go half way, or to just over 40 from it, and is at least 2 wide.
   */
  private static double reach(double distance, boolean isReceding) {
    return isReceding && distance > 40
        ? Double.POSITIVE_INFINITY
        : Math.max(2, Math.max(distance / 2, 0.999 * distance - 40));
  }
}
