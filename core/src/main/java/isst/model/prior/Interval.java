package isst.model.prior;

/**
 * The bounds of a coordinate, either of which may be infinite, and the map from between them to the
 * line on which walkers move.
 */
public record Interval(double lower, double upper) {
  /** Whether a value lies strictly inside. */
  public boolean contains(double x) {
    return x > lower && x < upper;
  }

  /** Whether both bounds are finite. */
  public boolean isBox() {
    return Double.isFinite(lower) && Double.isFinite(upper);
  }

  /** Returns the place on the line of a value inside. */
  public double unconstrain(double x) {
    return Double.isFinite(lower) || Double.isFinite(upper)
        ? unconstrain(StrictMath.log(x - lower), StrictMath.log(upper - x))
        : x;
  }

  /** The same from the logarithms of its distances to the bounds, which do not round to zero. */
  double unconstrain(double logFromLower, double logFromUpper) {
    if (!isBox()) {
      return Double.isFinite(lower) ? logFromLower : logFromUpper;
    }
    double logWidth = StrictMath.log(upper - lower);
    return logFromLower < logFromUpper
        ? -StandardNormal.exceeded(logFromLower - logWidth)
        : StandardNormal.exceeded(logFromUpper - logWidth);
  }
}
