package isst.model;

import java.util.Arrays;

/**
 * The wide density r that stands in for the prior of a {@link BareDensity}. Its coordinates are
 * independent: uniform if they are periodic, and otherwise standard Cauchy. With lighter tails, the
 * way from r to a distant posterior has a phase transition that walkers seldom cross.
 */
final class ReferenceDensity implements ExactPrior {
  /** One logarithm serves many coordinates, until the product of their factors passes this. */
  private static final double LARGE_PRODUCT = 1e50;

  private final double[] periods;
  private final double logNormaliser;

  /** Creates the density from each coordinate's period, which is infinite if it has none. */
  ReferenceDensity(double[] periods) {
    this.periods = periods;
    logNormaliser =
        Arrays.stream(periods)
            .map(period -> StrictMath.log(Double.isFinite(period) ? period : Math.PI))
            .sum();
  }

  @Override
  public void draw(double[] position, Randomness random) {
    for (int k = 0; k < periods.length; k++) {
      double turns = random.uniform() - 0.5;
      position[k] =
          Double.isFinite(periods[k]) ? periods[k] * turns : StrictMath.tan(Math.PI * turns);
    }
  }

  /** Writes −log r and its gradient, as the untempered energy of one of a batch's walkers. */
  void evaluate(Batch batch, int lane) {
    double logarithms = 0;
    double product = 1;
    for (int k = 0, i = lane; k < periods.length; k++, i += batch.width) {
      double x = Double.isFinite(periods[k]) ? 0 : batch.position[i];
      batch.untemperedGradient[i] = 2 * x / (1 + x * x);
      product *= 1 + x * x;
      if (product > LARGE_PRODUCT) {
        logarithms += StrictMath.log(product);
        product = 1;
      }
    }
    batch.untemperedEnergy[lane] = logNormaliser + logarithms + StrictMath.log(product);
  }
}
