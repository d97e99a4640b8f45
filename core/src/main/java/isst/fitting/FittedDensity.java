package isst.fitting;

import isst.input.Binary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * A normalised density q that approximates exp(−βV − U)/Z at one β, and how well it does so.
 *
 * @param logZ an estimate of log Z, over all coordinates
 * @param drawnLogZ the estimate of log Z from the draws alone, without the missed wells
 * @param overlap ∫ min(q, exp(−βV − U)/Z), from 0 for no fit to 1 for a perfect one
 * @param missed the wells that were added to the fit because the draws had not reached them
 */
public record FittedDensity(
    Fit fit, double logZ, double drawnLogZ, double overlap, List<Well> missed) {
  /** This many of the heaviest wells may have components that are fitted to draws. */
  public static final int MAJOR_WELLS = 20;

  /**
   * A well is missed if both the draws and the fit give it under this fraction of its probability.
   */
  private static final double REPRESENTED = 0.2;

  /** A mixture does not cover a well if it puts under this fraction of the draws' weight there. */
  private static final double UNCOVERED = 0.1;

  /** A well that holds less than this fraction of Z is too small to affect any result. */
  private static final double NEGLIGIBLE = 1e-5;

  /** An earlier fit is used to estimate Z only if it has more than this many effective draws. */
  private static final double MIN_DRAWS = 100;

  /**
   * Fits a density to draws.
   *
   * @param earlier the fit to improve, if there is one
   * @param wells those that the search has found at this β, folded, the heaviest first
   */
  public static FittedDensity of(
      double beta, List<Draw> draws, Optional<Fit> earlier, List<Well> wells, Folding folding) {
    List<Well> major = wells.subList(0, Math.min(MAJOR_WELLS, wells.size()));
    List<Well> minor = Well.appreciable(wells).stream().skip(MAJOR_WELLS).toList();
    Optional<MinorWells> boxed = MinorWells.of(minor);

    // A fit from before a symmetry was found has components outside the folded region.
    Optional<Fit> usable =
        earlier.filter(
            fit -> Arrays.equals(Binary.bytesOf(fit.folding()), Binary.bytesOf(folding)));
    WeightedDraws all = WeightedDraws.at(beta, draws.stream().map(folding::folded).toList());
    double[] own = outside(boxed, major, all);
    WeightedDraws sample = Matrices.sum(own) > 0 && boxed.isPresent() ? all.reweighted(own) : all;
    StudentMixture mixture =
        new MixtureFit(sample.truncated())
            .improve(
                usable
                    .map(fit -> withDrawnWells(fit.major(), sample, major))
                    .orElseGet(() -> seed(sample, major)));
    double drawnMinorShare = Math.max(0, 1 - Matrices.sum(own));
    Fit drawn = new Fit(mixture, boxed, boxed.isPresent() ? drawnMinorShare : 0, folding);

    // Estimate Z with the previous fit: the new one is biased on its training draws.
    double logZ =
        all.logMean()
            - earlier
                .map(sampled -> logRatios(sampled.withDefensiveTail(), draws))
                .filter(ratios -> WeightedDraws.effectiveSizeOfLogs(ratios) > MIN_DRAWS)
                .map(FittedDensity::logMean)
                .orElseGet(() -> logMean(logRatios(drawn, draws)));
    FittedDensity fitted =
        new FittedDensity(drawn, logZ, logZ, overlap(drawn, logZ, all), List.of());
    for (Well well : major) {
      fitted = fitted.misses(well, all) ? fitted.plusMajor(well) : fitted;
    }
    return minor.isEmpty() ? fitted : fitted.withMassOf(minor);
  }

  /** Returns the weights of the draws, with zero for those that belong to minor wells. */
  private static double[] outside(
      Optional<MinorWells> minor, List<Well> major, WeightedDraws sample) {
    double[][] x = sample.positions();
    IntPredicate isMinor =
        n ->
            minor.filter(wells -> wells.holds(x[n])).isPresent()
                && major.stream().noneMatch(well -> well.holds(x[n]));
    return IntStream.range(0, x.length)
        .mapToDouble(n -> isMinor.test(n) ? 0 : sample.weights()[n])
        .toArray();
  }

  /**
   * Returns log(q/m) at each draw, where m is the unnormalised density that was sampled. Z is the
   * mean importance weight of the target divided by the mean of q/m.
   */
  private static double[] logRatios(Fit q, List<Draw> draws) {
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

  /**
   * Returns a mixture with a component for each well that walkers have reached without its help.
   * Otherwise EM would drag another mode's component there.
   */
  private static StudentMixture withDrawnWells(
      StudentMixture earlier, WeightedDraws sample, List<Well> wells) {
    double[] underMixture =
        sample.draws().stream()
            .mapToDouble(draw -> earlier.logDensity(draw.position()) - draw.logSampled())
            .toArray();
    LogSums.toShares(underMixture);
    WeightedDraws fitted = sample.reweighted(underMixture);
    StudentMixture mixture = earlier;
    for (Well well : wells) {
      double claimed = Math.min(0.5, well.fractionOf(sample));
      if (well.fractionOf(fitted) < UNCOVERED * claimed) {
        mixture = mixture.plus(well.shape(), claimed);
      }
    }
    return mixture;
  }

  private static double overlap(Fit fit, double logZ, WeightedDraws sample) {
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
    return logFraction > FastMath.log(NEGLIGIBLE)
        && drawnLogZ + FastMath.log(well.fractionOf(sample) / REPRESENTED) < well.logMass()
        && fit.major().logDensity(well.centre()) + FastMath.log1p(-fit.minorShare())
            < logFraction + well.shape().logPeak() + FastMath.log(REPRESENTED);
  }

  private FittedDensity plusMajor(Well well) {
    double total = LogSums.of(logZ, well.logMass());
    double fraction = Math.min(1 - 1e-9, FastMath.exp(well.logMass() - total));
    double minorShare = fit.minorShare() * (1 - fraction);
    StudentMixture major =
        fit.major().plus(well.shape(), fraction / (1 - minorShare)).without(Well.VANISHING);
    return new FittedDensity(
        new Fit(major, fit.minor(), minorShare, fit.folding()),
        total,
        drawnLogZ,
        fraction + (1 - fraction) * overlap,
        Stream.concat(missed.stream(), Stream.of(well)).toList());
  }

  /**
   * Gives the minor wells at least the mass that Laplace's approximation does. The draws are too
   * few to have reached them all.
   */
  private FittedDensity withMassOf(List<Well> minor) {
    double logMajor = logZ + FastMath.log1p(-fit.minorShare());
    double logMinor = Math.max(Well.logMassOf(minor), logZ + FastMath.log(fit.minorShare()));
    double total = LogSums.of(logMajor, logMinor);
    double kept = FastMath.exp(logZ - total);
    return new FittedDensity(
        new Fit(fit.major(), fit.minor(), FastMath.exp(logMinor - total), fit.folding()),
        total,
        drawnLogZ,
        1 - kept + kept * overlap,
        missed);
  }
}
