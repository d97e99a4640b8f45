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

  /** Distinct operations in a model, those of its gradients included. */
  static final int OPERATIONS = 1_000_000;

  private Limits() {}

  /** Thrown where the formula at fault is not known, and turned into a located error above. */
  static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    final String reason;

    Exceeded(int limit, String what) {
      reason = "the formulas expand to more than " + limit + " " + what + ".";
    }
  }
}
