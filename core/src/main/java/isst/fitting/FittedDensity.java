package isst.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * A normalised density q that approximates exp(−βV − U)/Z at one β.
 *
 * @param mixture the fit itself, from which the next fit starts
 * @param logZ an estimate of log Z, over all coordinates
 * @param drawnLogZ the estimate of log Z from the draws alone, without the missed wells
 * @param overlap ∫ min(q, exp(−βV − U)/Z), from 0 for no fit to 1 for a perfect one
 * @param missed the wells that were added to the fit because the draws had not reached them
 */
public record FittedDensity(
    StudentMixture mixture, double logZ, double drawnLogZ, double overlap, List<Well> missed) {
  /**
   * A well is missed if both the draws and the fit give it under this fraction of its probability.
   */
  private static final double REPRESENTED = 0.2;

  /** A well that holds less than this fraction of Z is too small to affect any result. */
  private static final double NEGLIGIBLE = 1e-5;

  /**
   * The fraction of the weight spread evenly over the components, so that small modes are visited.
   */
  private static final double EVEN_FRACTION = 0.03;

  /** The weight of one wide Cauchy component, which covers tails that the draws did not reach. */
  private static final double DEFENSIVE_FRACTION = 0.02;

  /** An earlier fit is used to estimate Z only if it has more than this many effective draws. */
  private static final double MIN_DRAWS = 100;

  /**
   * Fits a density to draws.
   *
   * @param earlier the fit to improve, if there is one
   * @param wells those that quenching has found at this β, the heaviest first
   */
  public static FittedDensity of(
      double beta, List<Draw> draws, Optional<StudentMixture> earlier, List<Well> wells) {
    WeightedDraws sample = WeightedDraws.at(beta, draws);
    StudentMixture fit =
        new MixtureFit(sample.truncated()).improve(earlier.orElseGet(() -> seed(sample, wells)));
    // Estimate Z with the previous fit: the new one is biased on its training draws.
    double logZ =
        sample.logMean()
            - earlier
                .map(sampled -> logRatios(withDefensiveTail(sampled), draws))
                .filter(ratios -> WeightedDraws.effectiveSizeOfLogs(ratios) > MIN_DRAWS)
                .map(FittedDensity::logMean)
                .orElseGet(() -> logMean(logRatios(fit, draws)));
    FittedDensity fitted =
        new FittedDensity(fit, logZ, logZ, overlap(fit, logZ, sample), List.of());
    for (Well well : wells) {
      fitted = fitted.misses(well, sample) ? fitted.plus(well) : fitted;
    }
    return fitted;
  }

  /**
   * Returns log(q/m) at each draw, where m is the unnormalised density that was sampled. Z is the
   * mean importance weight of the target divided by the mean of q/m.
   */
  private static double[] logRatios(StudentMixture q, List<Draw> draws) {
    return draws.stream()
        .mapToDouble(draw -> q.logDensity(draw.position()) - draw.logSampled())
        .toArray();
  }

  private static double logMean(double[] logs) {
    return LogSums.of(logs) - FastMath.log(logs.length);
  }

  /**
   * Returns an initial mixture: a component for each well that holds draws, and one for the other
   * draws if they have over a tenth of the weight.
   */
  private static StudentMixture seed(WeightedDraws sample, List<Well> wells) {
    double[][] points = sample.positions();
    double[] unclaimed = sample.weights().clone();
    List<Component> components = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (Well well : wells) {
      double claimed = well.fractionOf(sample);
      if (claimed > 0) {
        components.add(well.shape());
        weights.add(claimed);
        Arrays.setAll(unclaimed, n -> well.holds(points[n]) ? 0 : unclaimed[n]);
      }
    }
    if (Matrices.sum(unclaimed) > 0.1) {
      components.add(MixtureFit.single(points, unclaimed));
      weights.add(Matrices.sum(unclaimed));
    }
    return StudentMixture.of(components, weights.build().toArray());
  }

  private static double overlap(StudentMixture fit, double logZ, WeightedDraws sample) {
    double[] covered =
        sample.draws().stream()
            .mapToDouble(
                draw ->
                    Math.min(
                        1,
                        FastMath.exp(
                            fit.logDensity(draw.position())
                                + logZ
                                - draw.logTarget(sample.beta()))))
            .toArray();
    return Matrices.dot(covered, sample.weights());
  }

  private boolean misses(Well well, WeightedDraws sample) {
    double logFraction = well.logMass() - logZ;
    double[] centre = well.shape().centre();
    return logFraction > FastMath.log(NEGLIGIBLE)
        && FastMath.log(well.fractionOf(sample) / REPRESENTED) < Math.min(0, logFraction)
        && mixture.logDensity(centre)
            < logFraction + well.shape().logDensity(centre) + FastMath.log(REPRESENTED);
  }

  private FittedDensity plus(Well well) {
    double total = LogSums.of(logZ, well.logMass());
    double fraction = FastMath.exp(well.logMass() - total);
    return new FittedDensity(
        mixture.plus(well.shape(), Math.min(fraction, 1 - 1e-9)),
        total,
        drawnLogZ,
        fraction + (1 - fraction) * overlap,
        Stream.concat(missed.stream(), Stream.of(well)).toList());
  }

  /** Returns the fit as a proposal density, with a minimum weight per mode and a heavy tail. */
  public static StudentMixture withDefensiveTail(StudentMixture fit) {
    double[] weights =
        Arrays.stream(fit.weights())
            .map(weight -> (1 - EVEN_FRACTION) * weight + EVEN_FRACTION / fit.weights().length)
            .toArray();
    Component heaviest = fit.components().get(Matrices.largest(weights));
    StudentMixture even = StudentMixture.of(fit.components(), weights);
    if (!(heaviest instanceof StudentT round)) {
      // A funnel has a heavy tail of its own.
      return even;
    }
    double[][] wider =
        Arrays.stream(round.factor()).map(row -> Matrices.scaled(2, row)).toArray(double[][]::new);
    return even.plus(StudentT.of(1, round.centre(), wider), DEFENSIVE_FRACTION);
  }
}
