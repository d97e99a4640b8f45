package isst.model.expression;

/** Size limits on formulas, which bound the time, memory and stack needed to compile them. */
final class FormulaLimits {
  /** The maximum number of characters in one formula. */
  static final int LENGTH = 100_000;

  /** The maximum nesting of brackets, calls, signs and powers in one formula. */
  static final int NESTING = 64;

  /** The maximum depth of a formula's operations, with its definitions inlined. */
  static final int DEPTH = 300;

  /** The same, for a recursion that is written out. */
  static final int RECURSIVE_DEPTH = 2 * DEPTH;

  /** The maximum number of values that one loop of a recurrence makes. */
  static final int CELLS = 2_000_000;

  /** The maximum number of syntax nodes visited while unrolling sums and inlining definitions. */
  static final int EXPANSION = 5_000_000;

  /** The maximum number of terms in a sum that is not unrolled, over all its enclosing loops. */
  static final int TERMS = 10_000_000;

  private FormulaLimits() {}
}
