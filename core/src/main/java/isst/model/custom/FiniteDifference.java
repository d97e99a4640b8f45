package isst.model.custom;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;

/**
 * A finite-difference estimate of a derivative, for one step size.
 *
 * @param error a bound on the error from rounding, curvature or a kink
 * @param atKink whether the two one-sided slopes differ by an amount independent of the step size
 */
record FiniteDifference(double value, double error, boolean atKink) {
  /**
   * The step sizes to try, likeliest first: the search stops once one confirms the claimed slope.
   */
  private static final double[] STEPS = {
    1e-5, 1e-6, 1e-4, 1e-7, 1e-3, 1e-8, 1e-2, 1e-9, 1e-1, 1e-10, 1, 1e-11, 10, 1e-12, 100, 1e-13,
    1e-14, 1e-15
  };

  /**
   * The ratio of a second, smaller step to the first. With a ratio of ½, coarsely rounded values
   * could make the two estimates agree by chance.
   */
  private static final double STEP_RATIO = 0.381966;

  /** The relative error below which an estimate counts as accurate. */
  private static final double ACCURATE = 1e-3;

  private static final double SAFETY = 4;
  private static final double TOLERANCE = 1e-5;

  /**
   * Estimates a function's derivative at zero, for comparison with a claimed one. Returns the first
   * reliable estimate that confirms the claim, or else the most accurate one. Returns empty if no
   * step size gives finite values.
   *
   * @param centre the function's value at zero
   * @param noise a lower bound on the rounding error in the function's values
   */
  static Optional<FiniteDifference> measure(
      DoubleUnaryOperator function, double centre, double noise, double claimed) {
    List<FiniteDifference> slopes = new ArrayList<>();
    for (double step : STEPS) {
      FiniteDifference slope = withStep(function, centre, noise, step);
      boolean reliable = slope.isAccurate() || (slope.atKink && step <= STEPS[0]);
      if (reliable && slope.allows(claimed, 0)) {
        return Optional.of(slope);
      }
      if (Double.isFinite(slope.error)) {
        slopes.add(slope);
      }
    }
    // If the true derivative is zero, no estimate has a small relative error, so fall back to the
    // smallest absolute error.
    return slopes.stream()
        .filter(FiniteDifference::isAccurate)
        .min(Comparator.comparingDouble(slope -> slope.error / Math.abs(slope.value)))
        .or(() -> slopes.stream().min(Comparator.comparingDouble(FiniteDifference::error)));
  }

  private static FiniteDifference withStep(
      DoubleUnaryOperator function, double centre, double noise, double step) {
    double fine = STEP_RATIO * step;
    double ahead = function.applyAsDouble(step);
    double behind = function.applyAsDouble(-step);
    double justAhead = function.applyAsDouble(fine);
    double justBehind = function.applyAsDouble(-fine);
    double value = (ahead - behind) / (2 * step);
    double fineValue = (justAhead - justBehind) / (2 * fine);
    // "bend" is half the difference of the one-sided slopes. Curvature adds to it in proportion to
    // the step, and a kink adds a constant, so two steps separate them.
    double bend = ((ahead - centre) + (behind - centre)) / (2 * step);
    double fineBend = ((justAhead - centre) + (justBehind - centre)) / (2 * fine);
    double kink = Math.abs(fineBend - STEP_RATIO * bend) / (1 - STEP_RATIO);
    double rounding = (noise + Math.ulp(ahead) + Math.ulp(behind)) / step;
    boolean atKink = Math.abs(fineBend - bend) + rounding < 0.01 * kink;
    return new FiniteDifference(value, Math.abs(value - fineValue) + kink + rounding, atKink);
  }

  private boolean isAccurate() {
    return error < ACCURATE * Math.abs(value);
  }

  /** Whether a claimed derivative agrees with this estimate, within its error plus tolerances. */
  boolean allows(double claimed, double negligible) {
    return Math.abs(claimed - value) <= SAFETY * error + TOLERANCE * Math.abs(value) + negligible;
  }
}
