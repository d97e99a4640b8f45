package isst.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * A normalised density q that stands for exp(−βV − U)/Z at one β.
 *
 * @param mixture the fit itself, from which the next fit starts
 * @param logZ an estimate of log Z, over all coordinates
 * @param drawnLogZ the same without the missed wells
 * @param overlap ∫ min(q, exp(−βV − U)/Z), from 0 for no fit to 1 for a perfect one
 * @param missed the wells that it holds though the draws had not reached them
 */
public record FittedDensity(
    StudentMixture mixture, double logZ, double drawnLogZ, double overlap, List<Well> missed) {
  /** A well is missed if the draws, and then q, have less than this part of its mass. */
  private static final double REPRESENTED = 0.2;

  /** A well with a smaller part of Z than this cannot show beside any error bar. */
  private static final double NEGLIGIBLE = 1e-5;

  /** The part of q that is shared evenly among the components, so that small modes are visited. */
  private static final double EVEN_PART = 0.03;

  /** The part of q that is one wide Cauchy density, for tails that the draws did not show. */
  private static final double DEFENSIVE_PART = 0.02;

  /** The effective draws that an earlier fit needs, to measure Z against. */
  private static final double FEWEST_DRAWS = 100;

  /**
   * Fits a density to draws.
   *
   * @param earlier the fit to improve, if there is one
   * @param wells those that quenching has found at this β, the heaviest first
   */
  public static FittedDensity of(
      double beta, List<Draw> draws, Optional<StudentMixture> earlier, List<Well> wells) {
    Weighted sample = Weighted.at(beta, draws);
    StudentMixture fit =
        new MixtureFit(sample.truncated()).improve(earlier.orElseGet(() -> seed(sample, wells)));
    // A fit flatters its own draws, so the one that was sampled is the better yardstick.
    double logZ =
        sample.logMean()
            - earlier
                .map(sampled -> logRatios(withDefensiveTail(sampled), draws))
                .filter(ratios -> Weighted.effectiveSizeOfLogs(ratios) > FEWEST_DRAWS)
                .map(FittedDensity::logMean)
                .orElseGet(() -> logMean(logRatios(fit, draws)));
    FittedDensity fitted =
        new FittedDensity(fit, logZ, logZ, overlap(fit, logZ, sample), List.of());
    for (Well well : wells) {
      fitted = fitted.misses(well, sample) ? fitted.plus(well) : fitted;
    }
    return fitted;
  }

  /** Returns log q/m at draws from m. The means of p/m and of q/m are in the ratio of Z to 1. */
  private static double[] logRatios(StudentMixture q, List<Draw> draws) {
    return draws.stream()
        .mapToDouble(draw -> q.logDensity(draw.position()) - draw.logSampled())
        .toArray();
  }

  private static double logMean(double[] logs) {
    return LogSums.of(logs) - FastMath.log(logs.length);
  }

  /**
   * Starts from the wells that hold draws, and one more component for the draws that none holds.
   */
  private static StudentMixture seed(Weighted sample, List<Well> wells) {
    double[][] points = sample.positions();
    double[] unclaimed = sample.weights().clone();
    List<Component> components = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (Well well : wells) {
      double claimed = well.partOf(sample);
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

  private static double overlap(StudentMixture fit, double logZ, Weighted sample) {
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

  private boolean misses(Well well, Weighted sample) {
    double logPart = well.logMass() - logZ;
    double[] centre = well.shape().centre();
    return logPart > FastMath.log(NEGLIGIBLE)
        && FastMath.log(well.partOf(sample) / REPRESENTED) < Math.min(0, logPart)
        && mixture.logDensity(centre)
            < logPart + well.shape().logDensity(centre) + FastMath.log(REPRESENTED);
  }

  private FittedDensity plus(Well well) {
    double total = LogSums.of(logZ, well.logMass());
    double part = FastMath.exp(well.logMass() - total);
    return new FittedDensity(
        mixture.plus(well.shape(), Math.min(part, 1 - 1e-9)),
        total,
        drawnLogZ,
        part + (1 - part) * overlap,
        Stream.concat(missed.stream(), Stream.of(well)).toList());
  }

  /** Returns a fit as walkers should draw from it: with no mode starved, and with a heavy tail. */
  public static StudentMixture withDefensiveTail(StudentMixture fit) {
    double[] weights =
        Arrays.stream(fit.weights())
            .map(weight -> (1 - EVEN_PART) * weight + EVEN_PART / fit.weights().length)
            .toArray();
    Component heaviest = fit.components().get(Matrices.largest(weights));
    StudentMixture even = StudentMixture.of(fit.components(), weights);
    if (!(heaviest instanceof StudentT round)) {
      // A funnel has a heavy tail of its own.
      return even;
    }
    double[][] wider =
        Arrays.stream(round.factor()).map(row -> Matrices.scaled(2, row)).toArray(double[][]::new);
    return even.plus(StudentT.of(1, round.centre(), wider), DEFENSIVE_PART);
  }
}
