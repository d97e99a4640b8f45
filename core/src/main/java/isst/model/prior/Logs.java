package isst.model.prior;

/** Arithmetic on probabilities that are held as their logarithms. */
final class Logs {
  static final double OF_TWO = StrictMath.log(2);

  private Logs() {}

  /** Returns log(1 − p) from log p. */
  static double ofComplement(double logP) {
    return logP > -OF_TWO
        ? StrictMath.log(-StrictMath.expm1(logP))
        : StrictMath.log1p(-StrictMath.exp(logP));
  }

  /** Returns log p from log(p / (1 − p)). */
  static double ofLogistic(double logOdds) {
    return Math.min(logOdds, 0) - StrictMath.log1p(StrictMath.exp(-Math.abs(logOdds)));
  }
}
