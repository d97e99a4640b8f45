package isst.model.prior;

import isst.model.Randomness;
import java.util.List;

/** The named distributions of whole numbers. */
public enum CountFamily implements Law {
  DISCRETE_RANGE("lo", "hi"),
  BERNOULLI("p"),
  BERNOULLI_LOGIT("logit"),
  BINOMIAL("n", "p"),
  BINOMIAL_LOGIT("n", "logit"),
  POISSON("rate"),
  POISSON_LOG("log_rate"),
  NEG_BINOMIAL_2("mu", "phi"),
  NEG_BINOMIAL_2_LOG("log_mu", "phi");

  @SuppressWarnings("ImmutableEnumChecker") // The list is unmodifiable.
  private final List<String> parameters;

  CountFamily(String... parameters) {
    this.parameters = List.of(parameters);
  }

  @Override
  public List<String> parameters() {
    return parameters;
  }

  /** Only phi must be above zero. A rate, a mean, a probability or n may be zero. */
  @Override
  public boolean needsPositive(int parameter) {
    return parameter == 1 && (this == NEG_BINOMIAL_2 || this == NEG_BINOMIAL_2_LOG);
  }

  @Override
  public double sample(double[] values, Randomness random) {
    double first = values[0];
    double last = values[parameters.size() - 1];
    return switch (this) {
      case DISCRETE_RANGE -> Draws.wholeBetween(first, last, random);
      case BERNOULLI -> Draws.binomial(1, first, random);
      case BERNOULLI_LOGIT -> Draws.binomialLogit(1, first, random);
      case BINOMIAL -> Draws.binomial(first, last, random);
      case BINOMIAL_LOGIT -> Draws.binomialLogit(first, last, random);
      case POISSON -> Draws.poisson(first, random);
      case POISSON_LOG -> Draws.poisson(StrictMath.exp(first), random);
      case NEG_BINOMIAL_2 -> Draws.negativeBinomial(first, last, random);
      case NEG_BINOMIAL_2_LOG -> Draws.negativeBinomial(StrictMath.exp(first), last, random);
    };
  }
}
