package isst.estimate;

import isst.tempering.Mixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Histograms at each reported β, and the distribution of energies, with their standard errors. */
public final class Densities {
  private final Estimates estimates;
  private final SumIndex index;

  /** Creates the densities. */
  public Densities(Estimates estimates) {
    this.estimates = estimates;
    index = estimates.index;
  }

  /**
   * Returns a histogram's probability density, by reported β and then by bin. It is normalised over
   * all samples, so it adds up to less than one if some fall outside.
   */
  public Estimate[][] histogram(int number) {
    Histogram histogram = index.observation().histograms().get(number);
    int betas = index.observation().betas().length;
    Estimate[][] densities = new Estimate[betas][histogram.bins()];
    long[] exponents = new long[betas];
    double[][] weights = new double[betas][];
    for (int b = 0; b < betas; b++) {
      Arrays.fill(densities[b], new Estimate(0, 0));
      exponents[b] = estimates.exponent(index.reported(b));
      weights[b] = estimates.weights(index.reported(b));
    }
    SumTable table = estimates.sums.histogram(number);
    double perSize = 1 / histogram.binSize();
    for (long bin : Grouping.binsOf(table)) {
      JackknifeParts.Gathered rows = estimates.parts.gather(table, bin);
      for (int b = 0; b < betas && bin != Sums.OUTSIDE; b++) {
        densities[b][(int) bin] =
            estimates.jackknife.ratio(rows.scaled(b, exponents[b]), weights[b], perSize);
      }
    }
    return densities;
  }

  /** Returns the probability, at a reported β, that a sample falls outside a histogram. */
  public double outside(int number, int reported) {
    int target = index.reported(reported);
    JackknifeParts.Gathered rows =
        estimates.parts.gather(estimates.sums.histogram(number), Sums.OUTSIDE);
    return Jackknife.sum(rows.scaled(reported, estimates.exponent(target)))
        / Jackknife.sum(estimates.weights(target));
  }

  /**
   * One bin of energy.
   *
   * @param sampled the probability density of the energies as they were sampled
   * @param logStates log Ω, scaled so that ∫ Ω exp(−βE) dE = 1 at the hot end of the range
   */
  public record EnergyBin(double energy, Estimate sampled, Estimate logStates) {}

  /**
   * Returns the bins of energy that hold samples.
   *
   * @param mixture S, which is used if the index says that it was frozen
   */
  public List<EnergyBin> energies(Mixture mixture) {
    EnergyCounts counts = estimates.sums.energies();
    double width = counts.binWidth();
    double[] hotWeights = estimates.weights(index.hotEnd());
    long hotExponent = estimates.exponent(index.hotEnd());
    List<EnergyBin> bins = new ArrayList<>();
    for (long bin : Grouping.binsOf(counts.table())) {
      double energy = (bin + 0.5) * width;
      JackknifeParts.Gathered rows = estimates.parts.gather(counts.table(), bin);
      Estimate sampled =
          estimates.jackknife.ratio(
              rows.scaled(EnergyCounts.COUNT, 0), estimates.jackknife.sizes(), 1 / width);
      // The sampled density is nearly flat, so dividing it by S at the centre gives Ω at the centre
      // even where Ω is steep. Without one S, summing 1/S gives Ω's mean over the bin.
      int place = index.frozen() ? EnergyCounts.COUNT : EnergyCounts.INVERSE_MIXTURE;
      long exponent = rows.exponent(place);
      Estimate scaled =
          estimates.jackknife.ratio(rows.scaled(place, exponent), hotWeights, 1 / width);
      double logStates =
          StrictMath.log(scaled.value())
              + ExactSums.logOf(exponent - hotExponent)
              - (index.frozen() ? mixture.logDensity(energy) : 0);
      bins.add(
          new EnergyBin(energy, sampled, new Estimate(logStates, scaled.error() / scaled.value())));
    }
    return bins;
  }
}
