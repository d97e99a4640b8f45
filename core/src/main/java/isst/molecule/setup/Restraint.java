package isst.molecule.setup;

import java.util.OptionalDouble;

/**
 * A flat-bottomed restraint: ½ k d², where d is how far an observable lies outside a range.
 *
 * @param observable the observable's index among the model's observables
 * @param period the observable's period, if it has one
 * @param stiffness k, in kJ/mol for each squared unit of the observable
 */
public record Restraint(
    String name,
    int observable,
    OptionalDouble period,
    double lower,
    double upper,
    double stiffness) {

  /**
   * Returns how far a value lies outside the range, negative if below it. A periodic value is
   * measured from the nearer end.
   */
  double excess(double value) {
    double offset = value - (lower + upper) / 2;
    if (period.isPresent()) {
      offset -= period.getAsDouble() * Math.rint(offset / period.getAsDouble());
    }
    return Math.copySign(Math.max(0, Math.abs(offset) - (upper - lower) / 2), offset);
  }
}
