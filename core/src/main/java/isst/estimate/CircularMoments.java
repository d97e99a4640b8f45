package isst.estimate;

/**
 * An angle's sums at one target, as a point on the unit circle, by part of the jackknife. The mean
 * of those points has the angle's mean as its direction, and a length R that falls with the spread.
 *
 * @param period a full turn, in the angle's unit
 * @param cosines Σ w cos
 * @param sines Σ w sin
 */
record CircularMoments(
    Jackknife jackknife, double period, double[] weights, double[] cosines, double[] sines) {
  /** What rounding in the sums may leave of 1 − R², for an angle that never moves. */
  private static final double ROUNDING = 0x1p-44;

  Estimate mean() {
    double x = Jackknife.sum(cosines);
    double y = Jackknife.sum(sines);
    // Each part's turn is measured from the mean, so that it never crosses the ends.
    Estimate turn =
        jackknife.estimate(
            t -> StrictMath.atan2(x * t[1] - y * t[0], x * t[0] + y * t[1]), cosines, sines);
    return Jackknife.sum(weights) > 0
        ? new Estimate(perRadian() * StrictMath.atan2(y, x), perRadian() * turn.error())
        : new Estimate(Double.NaN, Double.NaN);
  }

  /** Returns −2 log R, which is the variance before wrapping if the angle is a wrapped normal. */
  Estimate variance() {
    return jackknife.estimate(
        t -> -StrictMath.log1p(-scatter(t)) * perRadian() * perRadian(), weights, cosines, sines);
  }

  /** Returns 1 − R², the variance of the cosine plus that of the sine. */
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

  /** Returns how many independent samples would place the mean point as well. */
  double effectiveSamples() {
    double x = jackknife.ratio(cosines, weights, 1).error();
    double y = jackknife.ratio(sines, weights, 1).error();
    return scatter() / (x * x + y * y);
  }

  private double perRadian() {
    return period / (2 * Math.PI);
  }
}
