package isst.model.prior;

import isst.model.Randomness;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A named distribution, of real numbers or of counts, with its parameters in Stan's order. */
public interface Law {
  /** Every law, with the continuous ones first. */
  static List<Law> all() {
    return Stream.<Law>concat(Stream.of(Family.values()), Stream.of(CountFamily.values())).toList();
  }

  /** The name of the law's constant, such as "STUDENT_T". */
  String name();

  /** The law's name in formulas, such as "student_t". */
  default String formulaName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The law's name with its parameters, such as "normal(mean, sd)". */
  default String signature() {
    return formulaName() + "(" + String.join(", ", parameters()) + ")";
  }

  /** The names of the law's parameters. */
  List<String> parameters();

  /** Whether a parameter must be above zero, or else at zero if this law {@link #allowsZero}. */
  boolean needsPositive(int parameter);

  /** Whether the parameters that must be positive may also be zero. */
  default boolean allowsZero() {
    return false;
  }

  /**
   * Returns an untruncated draw on the natural scale, or NaN if the parameters are invalid. It
   * takes a bounded time, and ignores elements of the array beyond the law's parameters.
   */
  double sample(double[] parameters, Randomness random);
}
