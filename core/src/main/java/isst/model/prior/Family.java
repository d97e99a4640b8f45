package isst.model.prior;

import isst.model.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The named continuous distributions. */
public enum Family implements Law {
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
  LAPLACE(Support.LINE, "centre, scale"),
  WEIBULL(Support.POSITIVE, "shape, scale"),
  /** Its density repeats along the line, and integrates to one over any period of 2π. */
  VON_MISES(Support.LINE, "mu, kappa");

  /** Where a density is not zero. */
  public enum Support {
    LINE,
    POSITIVE,
    UNIT_INTERVAL,
    BETWEEN_PARAMETERS
  }

  private final Support support;

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<String> parameters;

  Family(Support support, String parameters) {
    this.support = support;
    this.parameters = List.of(parameters.split(", ", -1));
  }

  /** Returns the family with the given name in formulas, if there is one. */
  public static Optional<Family> named(String name) {
    return Arrays.stream(values()).filter(family -> family.formulaName().equals(name)).findFirst();
  }

  @Override
  public List<String> parameters() {
    return parameters;
  }

  /** The set on which the family's density is not zero. */
  public Support support() {
    return support;
  }

  @Override
  public boolean needsPositive(int parameter) {
    return switch (this) {
      case UNIFORM -> false;
      case NORMAL, LOGNORMAL, CAUCHY, LAPLACE, VON_MISES -> parameter == 1;
      case STUDENT_T -> parameter != 1;
      case LOGUNIFORM, EXPONENTIAL, GAMMA, INV_GAMMA, BETA, WEIBULL -> true;
    };
  }

  /** A von Mises distribution with a kappa of zero is the uniform one on the circle. */
  @Override
  public boolean allowsZero() {
    return this == VON_MISES;
  }

  /** Whether a family on the positive numbers can have a density at zero itself. */
  public boolean includesZero() {
    return this == EXPONENTIAL || this == GAMMA || this == WEIBULL;
  }

  @Override
  public double sample(double[] values, Randomness random) {
    if (!accepts(values)) {
      return Double.NaN;
    }
    double a = values[0];
    double b = values[parameters.size() - 1];
    return switch (this) {
      case UNIFORM -> between(a, b, random);
      case LOGUNIFORM -> StrictMath.exp(between(StrictMath.log(a), StrictMath.log(b), random));
      case NORMAL -> a + b * random.normal();
      case LOGNORMAL -> StrictMath.exp(a + b * random.normal());
      case EXPONENTIAL -> Draws.gamma(1, random) / a;
      case GAMMA -> Draws.gamma(a, random) / b;
      case INV_GAMMA -> b / Draws.gamma(a, random);
      case BETA -> StrictMath.exp(Logs.ofLogistic(new Distributions.LogitBeta(a, b).draw(random)));
      case CAUCHY -> a + b * new Distributions.Cauchy().draw(random);
      case STUDENT_T -> values[1] + b * new Distributions.StandardT(a).draw(random);
      case LAPLACE -> a + b * new Distributions.Laplace().draw(random);
      case WEIBULL -> b * StrictMath.exp(Draws.logGamma(1, random) / a);
      case VON_MISES -> a + Draws.vonMises(b, random);
    };
  }

  private boolean accepts(double[] values) {
    for (int i = 0; i < parameters.size(); i++) {
      boolean tooSmall = allowsZero() ? values[i] < 0 : values[i] <= 0;
      if (!Double.isFinite(values[i]) || (needsPositive(i) && tooSmall)) {
        return false;
      }
    }
    return support != Support.BETWEEN_PARAMETERS || values[0] < values[1];
  }

  private static double between(double low, double high, Randomness random) {
    double u = random.uniform();
    return (1 - u) * low + u * high;
  }
}
