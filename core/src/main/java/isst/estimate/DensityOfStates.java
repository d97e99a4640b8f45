package isst.estimate;

import isst.density.Mixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The distribution of the sampled energies, and the density of states Ω that it implies.
 *
 * <p>There are two estimators, both in terms of the sampled mixture S(V). The sum of 1/S over a
 * bin's samples gives the mean of Ω over the bin, however wide the bin is. If S is the same for all
 * samples, the bin's count divided by S at its midpoint gives Ω at the midpoint. That value is
 * better to plot or sum, but is valid only if the sampled density is flat across the bin.
 */
public final class DensityOfStates {
  /** A canonical energy density is nearly flat across this fraction of its standard deviation. */
  private static final double FLAT_WIDTH = 0.5;

  /** A bin counts as flat if the two estimates of Ω agree within this many standard errors. */
  private static final double AGREEMENT = 2;

  private final Estimates estimates;
  private final SumIndex index;
  private final EnergyCounts counts;
  private final EnergyAxis axis;

  /**
   * One bin of energy.
   *
   * @param sampled the probability density of the energies as they were sampled
   * @param logStates log Ω, scaled so that ∫ Ω exp(−βE) dE = 1 at the hot end of the range
   */
  public record Bin(double energy, double width, Estimate sampled, Estimate logStates) {}

  /** Creates a view of the energy histogram in the sums behind the estimates. */
  public DensityOfStates(Estimates estimates) {
    this.estimates = estimates;
    index = estimates.index;
    counts = estimates.sums.energies();
    axis = EnergyAxis.of(index, estimates.centre[0]);
  }

  /**
   * Returns the bins that hold samples.
   *
   * @param mixture the sampled mixture S(V), used only if the index has the option FIXED_MIXTURE
   */
  public List<Bin> bins(Mixture mixture) {
    List<Bin> means = bins(EnergyCounts.INVERSE_MIXTURE, energy -> 0);
    if (!index.has(SumIndex.Option.FIXED_MIXTURE)) {
      return means;
    }
    List<Bin> middles = bins(EnergyCounts.COUNT, mixture::logDensity);
    boolean flat =
        resolvesEveryNode()
            || IntStream.range(0, means.size())
                .noneMatch(i -> differ(middles.get(i).logStates, means.get(i).logStates));
    return flat || counts.fromFormat1() ? middles : means;
  }

  /**
   * A range of energies that walkers avoid.
   *
   * @param barrier the depth, in kT, of log Ω below the straight line between the gap's two sides
   */
  public record Gap(double low, double high, double barrier) {}

  /**
   * Returns the deepest valley in the histogram of sampled energies. Widely spaced nodes also leave
   * a valley, but it comes from the mixture and not from Ω, so its barrier is about zero.
   */
  public Optional<Gap> gap(Mixture mixture) {
    long[] filled = SampleGrouping.binsOf(counts.table());
    if (filled.length < 2) {
      return Optional.empty();
    }
    long[] bins = LongStream.rangeClosed(filled[0], filled[filled.length - 1]).toArray();
    double[] samples =
        Arrays.stream(bins)
            .mapToObj(bin -> estimates.segments.gather(counts.table(), bin))
            .mapToDouble(rows -> Jackknife.sum(rows.scaled(EnergyCounts.COUNT, 0)))
            .toArray();
    fillBetweenLevels(samples);
    Valley valley = Valley.deepestIn(samples);
    IntToDoubleFunction energy = i -> axis.middle(bins[i], counts.binWidth());
    IntToDoubleFunction logStates =
        i ->
            StrictMath.log((samples[i] + 1) / axis.width(bins[i], counts.binWidth()))
                - mixture.logDensity(energy.applyAsDouble(i));
    double low = energy.applyAsDouble(valley.leftPeak());
    double high = energy.applyAsDouble(valley.rightPeak());
    double fraction = (energy.applyAsDouble(valley.bottom()) - low) / (high - low);
    double barrier =
        (1 - fraction) * logStates.applyAsDouble(valley.leftPeak())
            + fraction * logStates.applyAsDouble(valley.rightPeak())
            - logStates.applyAsDouble(valley.bottom());
    return Optional.of(new Gap(low, high, Math.min(barrier, valley.depth())))
        .filter(gap -> valley.depth() > 0);
  }

  /**
   * Raises each run of empty bins to the lower of its neighbours. Discrete energies leave such runs
   * between full bins, whereas a barrier's sides thin out to almost nothing.
   */
  private static void fillBetweenLevels(double[] samples) {
    for (int bin = 1, last = 0; bin < samples.length; bin++) {
      if (samples[bin] > 0) {
        Arrays.fill(samples, last + 1, bin, Math.min(samples[last], samples[bin]));
        last = bin;
      }
    }
  }

  /** Whether some sample had this energy or a lower one. */
  public boolean reaches(double energy) {
    return Arrays.stream(SampleGrouping.binsOf(counts.table()))
        .anyMatch(bin -> axis.middle(bin, counts.binWidth()) <= energy);
  }

  private boolean resolvesEveryNode() {
    return IntStream.range(0, index.ladder().size())
        .allMatch(node -> counts.binWidth() <= FLAT_WIDTH * estimates.standardDeviation(node, 0));
  }

  private static boolean differ(Estimate middle, Estimate mean) {
    return Math.abs(middle.value() - mean.value()) > AGREEMENT * middle.error();
  }

  /**
   * Returns the bins, with Ω estimated as the sum at {@code place} divided by
   * exp(logDivisor(energy)).
   */
  private List<Bin> bins(int place, DoubleUnaryOperator logDivisor) {
    double[] hotWeights = estimates.weights(index.hotEnd());
    long hotExponent = estimates.exponent(index.hotEnd());
    Jackknife jackknife = estimates.jackknife;
    List<Bin> bins = new ArrayList<>();
    for (long bin : SampleGrouping.binsOf(counts.table())) {
      double energy = axis.middle(bin, counts.binWidth());
      double width = axis.width(bin, counts.binWidth());
      Segments.Gathered rows = estimates.segments.gather(counts.table(), bin);
      Estimate sampled =
          jackknife.ratio(rows.scaled(EnergyCounts.COUNT, 0), jackknife.sizes(), 1 / width);
      long exponent = rows.exponent(place);
      Estimate scaled = jackknife.ratio(rows.scaled(place, exponent), hotWeights, 1 / width);
      double logStates =
          StrictMath.log(scaled.value())
              + ExactSums.logOf(exponent - hotExponent)
              - logDivisor.applyAsDouble(energy);
      bins.add(
          new Bin(
              energy, width, sampled, new Estimate(logStates, scaled.error() / scaled.value())));
    }
    return bins;
  }
}
