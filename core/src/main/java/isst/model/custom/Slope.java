package isst.model.custom;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A derivative from finite differences with one step.
 *
 * @param error a bound on what rounding, curvature or a kink may have done to the value
 * @param atKink whether the slopes on the two sides differ by an amount that the step does not set
 */
record Slope(double value, double error, boolean atKink) {
  /** The likeliest steps come first, since the search ends at one that bears out the claim. */
  private static final double[] STEPS = {
    1e-5, 1e-6, 1e-4, 1e-7, 1e-3, 1e-8, 1e-2, 1e-9, 1e-1, 1e-10, 1, 1e-11, 10, 1e-12, 100, 1e-13,
    1e-14, 1e-15
  };

  /** A second step, relative to the first. Coarse rounding could make a half agree by chance. */
  private static final double FINER = 0.381966;

  /** The relative error under which a slope is well measured. */
  private static final double SHARP = 1e-3;

  private static final double SAFETY = 4;
  private static final double TOLERANCE = 1e-5;

  /**
   * Returns the slope at zero that best judges a claim, or none if the function is never finite.
   *
   * @param centre the function's value at zero
   * @param noise the rounding error that its values have at least
   */
  static Optional<Slope> measure(
      DoubleUnaryOperator function, double centre, double noise, double claimed) {
    List<Slope> slopes = new ArrayList<>();
    for (double step : STEPS) {
      Slope slope = withStep(function, centre, noise, step);
      boolean telling = slope.isSharp() || (slope.atKink && step <= STEPS[0]);
      if (telling && slope.allows(claimed, 0)) {
        return Optional.of(slope);
      }
      if (Double.isFinite(slope.error)) {
        slopes.add(slope);
      }
    }
    // No slope is sharp where the true one is zero, and then the absolute error decides.
    return slopes.stream()
        .filter(Slope::isSharp)
        .min(Comparator.comparingDouble(slope -> slope.error / Math.abs(slope.value)))
        .or(() -> slopes.stream().min(Comparator.comparingDouble(Slope::error)));
  }

  private static Slope withStep(
      DoubleUnaryOperator function, double centre, double noise, double step) {
    double fine = FINER * step;
    double ahead = function.applyAsDouble(step);
    double behind = function.applyAsDouble(-step);
    double justAhead = function.applyAsDouble(fine);
    double justBehind = function.applyAsDouble(-fine);
    double value = (ahead - behind) / (2 * step);
    double fineValue = (justAhead - justBehind) / (2 * fine);
    // A bend is half the difference of the one-sided slopes. Curvature's share shrinks with the
    // step, and a kink's does not.
    double bend = ((ahead - centre) + (behind - centre)) / (2 * step);
    double fineBend = ((justAhead - centre) + (justBehind - centre)) / (2 * fine);
    double kink = Math.abs(fineBend - FINER * bend) / (1 - FINER);
    double rounding = (noise + Math.ulp(ahead) + Math.ulp(behind)) / step;
    boolean atKink = Math.abs(fineBend - bend) + rounding < 0.01 * kink;
    return new Slope(value, Math.abs(value - fineValue) + kink + rounding, atKink);
  }

  private boolean isSharp() {
    return error < SHARP * Math.abs(value);
  }

  /** Whether a claim is consistent with this, or differs by a negligible amount. */
  boolean allows(double claimed, double negligible) {
    return Math.abs(claimed - value) <= SAFETY * error + TOLERANCE * Math.abs(value) + negligible;
  }
}
