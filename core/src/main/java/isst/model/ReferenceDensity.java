package isst.model;

import java.util.Arrays;

/**
 * The density r that stands in for the prior of a {@link BareDensity}. Its coordinates are
 * independent: uniform if they are periodic, and otherwise standard Cauchy or logistic.
 */
final class ReferenceDensity implements ExactPrior {
  /** A stiff solver's work grows like exp(x), whose mean is finite only at a scale below 1. */
  private static final double LOGISTIC_SCALE = 2.0 / 3;

  /** One logarithm serves many coordinates, until the product of their factors passes this. */
  private static final double LARGE_PRODUCT = 1e50;

  private final double[] periods;
  private final boolean isCauchy;
  private final double logNormaliser;

  /** Creates the density from each coordinate's period, which is infinite if it has none. */
  ReferenceDensity(double[] periods, BareDensity.Tails tails) {
    this.periods = periods;
    isCauchy = tails == BareDensity.Tails.HEAVY;
    double onTheLine = isCauchy ? Math.PI : LOGISTIC_SCALE;
    logNormaliser =
        Arrays.stream(periods)
            .map(period -> StrictMath.log(Double.isFinite(period) ? period : onTheLine))
            .sum();
  }

  @Override
  public void draw(double[] position, Randomness random) {
    for (int k = 0; k < periods.length; k++) {
      double u = random.uniform();
      if (Double.isFinite(periods[k])) {
        position[k] = periods[k] * (u - 0.5);
      } else {
        position[k] =
            isCauchy
                ? StrictMath.tan(Math.PI * (u - 0.5))
                : LOGISTIC_SCALE * StrictMath.log(u / (1 - u));
      }
    }
  }

  /** Writes −log r and its gradient, as the untempered energy of one of a batch's walkers. */
  void evaluate(Batch batch, int lane) {
    double logarithms = 0;
    double product = 1;
    for (int k = 0, i = lane; k < periods.length; k++, i += batch.width) {
      double x = batch.position[i];
      if (Double.isFinite(periods[k])) {
        batch.untemperedGradient[i] = 0;
      } else if (isCauchy) {
        batch.untemperedGradient[i] = 2 * x / (1 + x * x);
        product *= 1 + x * x;
      } else {
        double distance = Math.abs(x) / LOGISTIC_SCALE;
        double decay = StrictMath.exp(-distance);
        batch.untemperedGradient[i] = Math.copySign((1 - decay) / (1 + decay), x) / LOGISTIC_SCALE;
        logarithms += distance;
        product *= (1 + decay) * (1 + decay);
      }
      if (product > LARGE_PRODUCT) {
        logarithms += StrictMath.log(product);
        product = 1;
      }
    }
    batch.untemperedEnergy[lane] = logNormaliser + logarithms + StrictMath.log(product);
  }
}
