package isst.search;

import isst.fitting.Well;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Recognises two wells that are one state, with its particles or components in another order. It
 * serves runs that make no hops, and so have not looked for {@link Symmetries}.
 */
final class Relabelling {
  /** Two values are equal if they differ by less than this fraction of the largest change. */
  private static final double TOLERANCE = 0.01;

  /** The most that the depths may differ, in kT. */
  private static final double MAX_DEPTH_APART = 1e-3;

  /** The most that the logarithms of the masses may differ, which are measured only roughly. */
  private static final double MAX_MASS_APART = 0.5;

  private Relabelling() {}

  /** Returns the columns that trade values between two wells, or none if they are not copies. */
  static List<Integer> between(Well one, Well other) {
    double[] own = one.minimum();
    double[] theirs = other.minimum();
    if (!(one.beta() * Math.abs(own[0] - theirs[0]) < MAX_DEPTH_APART
        && Math.abs(one.logMass() - other.logMass()) < MAX_MASS_APART)) {
      return List.of();
    }
    double slack = TOLERANCE * largestChange(own, theirs);
    return largestChange(sorted(own), sorted(theirs)) < slack
        ? IntStream.range(1, own.length)
            .filter(column -> Math.abs(own[column] - theirs[column]) > slack)
            .boxed()
            .toList()
        : List.of();
  }

  private static double[] sorted(double[] values) {
    return Arrays.stream(values).sorted().toArray();
  }

  private static double largestChange(double[] from, double[] to) {
    return IntStream.range(0, from.length)
        .mapToDouble(k -> Math.abs(to[k] - from[k]))
        .max()
        .orElseThrow();
  }
}
