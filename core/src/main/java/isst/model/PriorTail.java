package isst.model;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * The values of the untempered energy U at which a model's prior fades away. They are measured from
 * its typical values, since U grows with the dimension and may lack its normalising constant.
 *
 * @param typical the median of U
 * @param negligible the U above which lies about a millionth of the prior's mass
 * @param zero the U above which the prior's density counts as zero
 */
public record PriorTail(double typical, double negligible, double zero) {
  /** No point is ruled out, and every error is thrown. */
  public static final PriorTail NONE =
      new PriorTail(0, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** No point is ruled out, and every error is a rejection. */
  public static final PriorTail EVERYWHERE =
      new PriorTail(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** exp(−U) underflows at 745. The difference allows for a bounded coordinate's Jacobian. */
  private static final double UNDERFLOW = 700;

  /** The least rise of U from where the prior is negligible to where it is zero. */
  private static final double MIN_RISE = 100;

  /** The rise of U from the highest that some walkers have had to where few others would go. */
  private static final double BEYOND_WALKERS = 2;

  private static final int DRAWS = 1_024;
  private static final int STARTS = 16;

  /** Measures a model's prior with a function that gives U, and calls none of its other terms. */
  public static PriorTail of(Model model, ToDoubleFunction<double[]> untempered) {
    Randomness random = Randomness.fixed();
    double[] starts = sorted(STARTS, model, untempered, point -> model.start(point, random));
    double[] draws =
        model
            .exactPrior()
            .map(prior -> sorted(DRAWS, model, untempered, point -> prior.draw(point, random)))
            .orElse(starts);
    double typical = draws[draws.length / 2];
    double highest = draws[draws.length - 1];
    // A thousandth of the mass lies above the highest draw, and the tail is extrapolated from
    // there. Starts may all be at the peak, so without draws the prior is taken to be Gaussian.
    double rise =
        model.exactPrior().isPresent() ? 1.3 * (highest - typical) : 12 + model.dimension();
    double negligible = highest + rise;
    double zero = Math.max(Math.min(0, typical) + UNDERFLOW, negligible + MIN_RISE);
    return new PriorTail(typical, negligible, zero).reaching(starts[starts.length - 1]);
  }

  /** Returns the finite values of U at some points in rising order, or 0 if there are none. */
  private static double[] sorted(
      int count, Model model, ToDoubleFunction<double[]> untempered, Consumer<double[]> source) {
    double[] point = new double[model.dimension()];
    double[] values =
        DoubleStream.generate(
                () -> {
                  source.accept(point);
                  return untempered.applyAsDouble(point);
                })
            .limit(count)
            .filter(Double::isFinite)
            .toArray();
    Arrays.sort(values);
    return values.length == 0 ? new double[1] : values;
  }

  /**
   * Returns this tail moved out, if need be, to leave room around walkers that belong at this U. A
   * likelihood can hold them far beyond the prior's own mass.
   */
  public PriorTail reaching(double untempered) {
    double room = Math.max(MIN_RISE, untempered - typical);
    return new PriorTail(
        typical,
        Math.max(negligible, untempered + BEYOND_WALKERS),
        Math.max(zero, untempered + room));
  }
}
