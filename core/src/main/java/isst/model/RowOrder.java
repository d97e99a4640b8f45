package isst.model;

import isst.simd.LaneArray;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells whether a model depends on the order of its data's rows, as a time series does. */
public final class RowOrder {
  private static final int POINTS = 8;

  /** Relative. Two orders of the same terms differ only by rounding. */
  private static final double TOLERANCE = 1e-11;

  private RowOrder() {}

  /**
   * Compares one model on two orders of its rows, at a few random points. Where that cannot show
   * the order to be immaterial, it is taken to matter.
   */
  public static boolean matters(Model one, Model other) {
    // A generated quantity may have a value for each row.
    if (one.generator().isPresent() || one.dimension() != other.dimension()) {
      return true;
    }
    Randomness random = Randomness.fixed();
    double[] position = new double[one.dimension()];
    int compared = 0;
    try (Evaluator first = one.newEvaluator();
        Evaluator second = other.newEvaluator()) {
      for (int point = 0; point < POINTS; point++) {
        one.start(position, random);
        Arrays.setAll(position, k -> position[k] + 0.1 * random.normal());
        double[] values = valuesAt(position, one, first);
        if (Math.abs(values[0]) < Model.FORBIDDEN) {
          compared++;
          if (differ(values, valuesAt(position, other, second))) {
            return true;
          }
        }
      }
    }
    return compared == 0;
  }

  /** Returns V, U and the observables. */
  private static double[] valuesAt(double[] position, Model model, Evaluator evaluator) {
    Batch batch = new Batch(model);
    batch.fill(position);
    evaluator.evaluate(batch);
    LaneArray observed = new LaneArray(model.observables().size());
    evaluator.observe(batch, observed.values);
    return DoubleStream.concat(
            DoubleStream.of(batch.energy[0], batch.untemperedEnergy[0]),
            Arrays.stream(observed.lane(0)))
        .toArray();
  }

  private static boolean differ(double[] a, double[] b) {
    return IntStream.range(0, a.length)
        .anyMatch(
            i ->
                Double.compare(a[i], b[i]) != 0
                    && !(Math.abs(a[i] - b[i]) <= TOLERANCE * (1 + Math.abs(a[i]))));
  }
}
