package isst.model.expression;

/** Bounds on formulas, which keep the time, memory and stack that they need small. */
final class Limits {
  /** Characters in one formula. */
  static final int LENGTH = 100_000;

  /** Levels of brackets, calls, signs and powers in one formula. */
  static final int NESTING = 64;

  /** Levels of operations, counted through the definitions that a formula uses. */
  static final int DEPTH = 300;

  /** Numbers, names and operations visited while sums and definitions are written out. */
  static final int EXPANSION = 5_000_000;

  /** Terms in a sum that stays a loop, over all the iterations of the loops around it. */
  static final int TERMS = 10_000_000;

  private Limits() {}
}
