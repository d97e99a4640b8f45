package isst.model.expression;

import isst.input.InputException;
import isst.model.graph.TooLarge;
import java.util.function.Function;

/**
 * The length up to which sums are unrolled, unless {@link Loops} keeps them for their form. The two
 * forms add in different orders, so changing this choice changes the last bits of a model's
 * results.
 */
final class Unrolling {
  /** The limit that unrolls every sum, provided that the graph stays within its size limits. */
  static final double ALL = Double.POSITIVE_INFINITY;

  /**
   * The limit that unrolls only short sums, which gain more from sharing subexpressions with other
   * formulas than from running as a loop.
   */
  static final double SHORT = 32;

  private static final double NONE = 2;

  private final double limit;
  private double longest;

  private Unrolling(double limit) {
    this.limit = limit;
  }

  /**
   * Runs a builder that unrolls the sums with fewer than {@code limit} terms. If the graph grows
   * too large, it retries with a lower limit.
   *
   * @throws InputException if the graph is too large even with no sums unrolled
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
