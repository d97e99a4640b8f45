package isst.model.expression;

import isst.input.InputException;
import isst.model.graph.TooLarge;
import java.util.function.Function;

/**
 * Decides which sums are written out term by term, and which stay loops. The two add in different
 * orders, so this choice is part of what fixes a model's bits.
 */
final class Unrolling {
  /** A limit under which every sum that fits is written out. */
  static final double ALL = Double.POSITIVE_INFINITY;

  /** Shorter sums gain more from sharing their parts with other formulas than from a loop. */
  static final double SHORT = 32;

  private static final double NONE = 2;

  private final double limit;
  private double longest;

  private Unrolling(double limit) {
    this.limit = limit;
  }

  /**
   * Builds something with the sums below a limit written out. If that is too large, it tries again
   * with more of them as loops.
   *
   * @throws InputException if it is too large even so
   */
  static <T> T build(double limit, Function<Unrolling, T> builder) {
    Unrolling unrolling = new Unrolling(limit);
    try {
      return builder.apply(unrolling);
    } catch (TooLarge tooLarge) {
      if (unrolling.longest < NONE) {
        throw new InputException(tooLarge.reason(), tooLarge);
      }
    }
    return build(unrolling.longest >= SHORT ? SHORT : NONE, builder);
  }

  boolean staysLoop(double terms) {
    if (terms < limit) {
      longest = Math.max(longest, terms);
    }
    return terms >= limit;
  }
}
