package isst.model.prior;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The named priors, with their parameters in Stan's order. */
public enum Family {
  UNIFORM(Support.BETWEEN_PARAMETERS, "lo, hi"),
  LOGUNIFORM(Support.BETWEEN_PARAMETERS, "lo, hi"),
  NORMAL(Support.LINE, "mean, sd"),
  LOGNORMAL(Support.POSITIVE, "mu, sd"),
  EXPONENTIAL(Support.POSITIVE, "rate"),
  GAMMA(Support.POSITIVE, "shape, rate"),
  INV_GAMMA(Support.POSITIVE, "shape, scale"),
  BETA(Support.UNIT_INTERVAL, "a, b"),
  CAUCHY(Support.LINE, "centre, scale"),
  STUDENT_T(Support.LINE, "nu, centre, scale"),
  LAPLACE(Support.LINE, "centre, scale");

  /** Where a density is not zero. */
  public enum Support {
    LINE,
    POSITIVE,
    UNIT_INTERVAL,
    BETWEEN_PARAMETERS
  }

  private final Support support;
  private final String parameters;

  Family(Support support, String parameters) {
    this.support = support;
    this.parameters = parameters;
  }

  /** Returns the family with the given name in formulas, if there is one. */
  public static Optional<Family> named(String name) {
    return Arrays.stream(values()).filter(family -> family.formulaName().equals(name)).findFirst();
  }

  /** The family's name in formulas, such as "student_t". */
  public String formulaName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The family's name with its parameters, such as "normal(mean, sd)". */
  public String signature() {
    return formulaName() + "(" + parameters + ")";
  }

  /** The names of the family's parameters. */
  public List<String> parameters() {
    return List.of(parameters.split(", ", -1));
  }

  /** The set on which the family's density is not zero. */
  public Support support() {
    return support;
  }

  /** Whether a parameter must be above zero. The others are locations. */
  public boolean needsPositive(int parameter) {
    return switch (this) {
      case UNIFORM -> false;
      case NORMAL, LOGNORMAL, CAUCHY, LAPLACE -> parameter == 1;
      case STUDENT_T -> parameter != 1;
      case LOGUNIFORM, EXPONENTIAL, GAMMA, INV_GAMMA, BETA -> true;
    };
  }
}
