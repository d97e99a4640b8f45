package isst.estimate;

/**
 * Circular statistics of an angle at one target, from sums by segment. Each sample is a point on
 * the unit circle. The direction of the points' mean is the mean angle, and its length R (the mean
 * resultant length) falls as the spread grows.
 *
 * @param period a full turn, in the angle's unit
 * @param cosines Σ w cos
 * @param sines Σ w sin
 */
record CircularMoments(
    Jackknife jackknife, double period, double[] weights, double[] cosines, double[] sines) {
  /** The largest value of 1 − R² that rounding in the sums can give for a constant angle. */
  private static final double ROUNDING = 0x1p-44;

  Estimate mean() {
    double x = Jackknife.sum(cosines);
    double y = Jackknife.sum(sines);
    // Measure each leave-one-out angle from the overall mean, so that it never wraps around.
    Estimate turn =
        jackknife.estimate(
            t -> StrictMath.atan2(x * t[1] - y * t[0], x * t[0] + y * t[1]), cosines, sines);
    return Jackknife.sum(weights) > 0
        ? new Estimate(perRadian() * StrictMath.atan2(y, x), perRadian() * turn.error())
        : new Estimate(Double.NaN, Double.NaN);
  }

  /**
   * Returns −2 log R, where R is the mean resultant length, in the angle's unit squared. For a
   * wrapped normal distribution this is the variance before wrapping.
   */
  Estimate variance() {
    return jackknife.estimate(
        t -> -StrictMath.log1p(-scatter(t)) * perRadian() * perRadian(), weights, cosines, sines);
  }

  /** Returns the variance of the cosine plus the variance of the sine, which is 1 − R². */
  double scatter() {
    return scatter(
        new double[] {Jackknife.sum(weights), Jackknife.sum(cosines), Jackknife.sum(sines)});
  }

  private static double scatter(double[] totals) {
    double x = totals[1] / totals[0];
    double y = totals[2] / totals[0];
    return Math.max(0, 1 - x * x - y * y);
  }

  boolean isConstant() {
    return scatter() <= ROUNDING;
  }

  /** Returns the number of independent samples that would give the mean point the same error. */
  double effectiveSamples() {
    double x = jackknife.ratio(cosines, weights, 1).error();
    double y = jackknife.ratio(sines, weights, 1).error();
    return scatter() / (x * x + y * y);
  }

  private double perRadian() {
    return period / (2 * Math.PI);
  }
}
