package isst.model;

import java.util.Arrays;

/**
 * The wide density r that stands in for the prior of a {@link BareDensity}. Its coordinates are
 * independent: uniform if they are periodic, and otherwise Student's t with two degrees of freedom.
 * Such tails reach a posterior at any distance, yet few draws are so far out that a solver crawls.
 */
final class ReferenceDensity implements ExactPrior {
  private static final double SCALE = 2;

  /** The degrees of freedom times the square of the scale. */
  private static final double SPREAD = 2 * SCALE * SCALE;

  /** One logarithm serves many coordinates, until the product of their factors passes this. */
  private static final double LARGE_PRODUCT = 1e50;

  private final double[] periods;
  private final double logNormaliser;

  /** Creates the density from each coordinate's period, which is infinite if it has none. */
  ReferenceDensity(double[] periods) {
    this.periods = periods;
    logNormaliser =
        Arrays.stream(periods)
            .map(period -> StrictMath.log(Double.isFinite(period) ? period : 2 * Math.sqrt(SPREAD)))
            .sum();
  }

  @Override
  public void draw(double[] position, Randomness random) {
    for (int k = 0; k < periods.length; k++) {
      double u = random.uniform();
      position[k] =
          Double.isFinite(periods[k])
              ? periods[k] * (u - 0.5)
              : SCALE * (2 * u - 1) / Math.sqrt(2 * u * (1 - u));
    }
  }

  /** Writes −log r and its gradient, as the untempered energy of one of a batch's walkers. */
  void evaluate(Batch batch, int lane) {
    double logarithms = 0;
    double product = 1;
    for (int k = 0, i = lane; k < periods.length; k++, i += batch.width) {
      double x = Double.isFinite(periods[k]) ? 0 : batch.position[i];
      batch.untemperedGradient[i] = 3 * x / (SPREAD + x * x);
      product *= 1 + x * x / SPREAD;
      if (product > LARGE_PRODUCT) {
        logarithms += StrictMath.log(product);
        product = 1;
      }
    }
    batch.untemperedEnergy[lane] = logNormaliser + 1.5 * (logarithms + StrictMath.log(product));
  }
}
