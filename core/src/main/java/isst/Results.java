package isst;

import isst.estimate.Densities;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.estimate.Histogram;
import isst.estimate.SumIndex;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Observable;
import isst.results.RunResults;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What an {@link Ensemble} found. Read {@link #warnings} before trusting any number.
 *
 * <p>Each β must be one of {@link #betas}, and each observable one of {@link #observables}.
 * Anything else throws {@link InputException}.
 */
public final class Results {
  private final Estimates estimates;
  private final SumIndex index;
  private final List<String> warnings;

  Results(RunResults results) {
    estimates = results.estimates();
    index = estimates.index();
    warnings = results.warnings();
  }

  /**
   * Returns why the numbers may be wrong, each with its cure; none for a sound run. They name
   * settings by their keys in a configuration, such as {@code run.steps}.
   */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the β at which there are results, in rising order. */
  public double[] betas() {
    return index.observation().betas().clone();
  }

  /** Returns "energy", and then the names of the potential's observables. */
  public List<String> observables() {
    return index.columns().stream().map(Observable::name).toList();
  }

  /** Returns log Z(β) − log Z at the hot end. Over [0, 1], at 1, this is the log evidence. */
  public Estimate logZ(double beta) {
    return estimates.logZ(target(beta));
  }

  /** Returns the mean of V. */
  public Estimate energy(double beta) {
    return mean(Observable.ENERGY, beta);
  }

  /** Returns β² var V, which leaves out the kinetic part. */
  public Estimate heatCapacity(double beta) {
    return estimates.heatCapacity(target(beta));
  }

  /** Returns the mean of an observable. */
  public Estimate mean(String observable, double beta) {
    return estimates.reportedMean(target(beta), column(observable));
  }

  /** Returns how many independent samples would give an observable's mean the same error. */
  public double effectiveSamples(String observable, double beta) {
    return estimates.effectiveSamples(target(beta), column(observable));
  }

  /**
   * Returns the middle of each bin of an observable's {@linkplain Ensemble#histogram histogram}.
   */
  public double[] binCentres(String observable) {
    Histogram.Axis axis =
        index.observation().histograms().get(histogramOf(observable)).axes().get(0);
    return IntStream.range(0, axis.bins()).mapToDouble(axis::centre).toArray();
  }

  /**
   * Returns the probability density in each bin of an observable's histogram. It is normalised over
   * all samples, so its integral is under one if some fall outside.
   */
  public List<Estimate> histogram(String observable, double beta) {
    return List.of(new Densities(estimates).histogram(histogramOf(observable))[placeOf(beta)]);
  }

  private int target(double beta) {
    return index.reported(placeOf(beta));
  }

  private int column(String observable) {
    return placeOf(observable, "observable", observables());
  }

  private int histogramOf(String observable) {
    return placeOf(
        observable,
        "histogram",
        index.observation().histograms().stream().map(Histogram::name).toList());
  }

  /** Allows for rounding, so that 0.1 + 0.2 finds 0.3. */
  private int placeOf(double beta) {
    double[] betas = index.observation().betas();
    return IntStream.range(0, betas.length)
        .filter(b -> Math.abs(betas[b] - beta) <= 1e-12 * betas[b])
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "there are no results at beta = %s, only at %s. Ask for it with observeAt."
                        .formatted(beta, Arrays.toString(betas))));
  }

  static int placeOf(String name, String kind, List<String> names) {
    if (!names.contains(name)) {
      throw new InputException(
          "there is no %s %s among %s.".formatted(kind, Text.quote(name), names));
    }
    return names.indexOf(name);
  }
}
