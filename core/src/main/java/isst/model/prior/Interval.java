package isst.model.prior;

/**
 * The bounds of a coordinate, either of which may be infinite, and the map from values between them
 * to the unconstrained scale on which walkers move.
 *
 * @param hasWalls whether that map is the identity, and the bounds are walls that reject walkers
 */
public record Interval(double lower, double upper, boolean hasWalls) {
  /** A value near zero that is measured from a bound this far away keeps four decimal places. */
  private static final double REMOTE = 1e12;

  /** Creates an interval whose values are measured from its bounds. */
  public Interval(double lower, double upper) {
    this(lower, upper, false);
  }

  /** Whether there is a bound, but none near enough to zero to measure values from. */
  public boolean isRemote() {
    return lower < -REMOTE && upper > REMOTE && (Double.isFinite(lower) || Double.isFinite(upper));
  }

  /** Whether a value lies strictly inside. */
  public boolean contains(double x) {
    return x > lower && x < upper;
  }

  /** Whether both bounds are finite. */
  public boolean isBox() {
    return Double.isFinite(lower) && Double.isFinite(upper);
  }

  /** Maps a value strictly inside the bounds to the unconstrained scale. */
  public double unconstrain(double x) {
    return !hasWalls && (Double.isFinite(lower) || Double.isFinite(upper))
        ? unconstrain(StrictMath.log(x - lower), StrictMath.log(upper - x))
        : x;
  }

  /**
   * Maps a value to the unconstrained scale, given the logarithms of its distances to the bounds.
   * These stay accurate where the value itself would round to a bound.
   */
  double unconstrain(double logFromLower, double logFromUpper) {
    if (!isBox()) {
      return Double.isFinite(lower) ? logFromLower : logFromUpper;
    }
    double logWidth = StrictMath.log(upper - lower);
    return logFromLower < logFromUpper
        ? -StandardNormal.inverseLogSurvival(logFromLower - logWidth)
        : StandardNormal.inverseLogSurvival(logFromUpper - logWidth);
  }
}
