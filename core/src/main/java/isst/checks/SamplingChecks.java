package isst.checks;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.estimate.BinDensities;
import isst.estimate.ConvergenceDiagnostics;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import isst.settings.StoppingRule;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the samples themselves, whatever the method. */
public final class SamplingChecks {
  static final double MAX_R_HAT = 1.1;

  /** An error bar from fewer independent samples than this is itself too uncertain. */
  public static final double MIN_EFFECTIVE_SAMPLES = 50;

  /** The fraction of the probability that may fall outside a histogram. */
  private static final double MAX_OUTSIDE = 1e-3;

  private final Progress progress;
  private final Experiment experiment;
  private final Estimates estimates;
  private final SumIndex index;
  private final ConvergenceDiagnostics convergence;

  /** One column at one β. */
  private record Average(int target, int column) {}

  /** Prepares to check a run. */
  public SamplingChecks(Progress progress) {
    this.progress = progress;
    estimates = progress.estimates();
    experiment = progress.experiment();
    index = estimates.index();
    convergence = new ConvergenceDiagnostics(estimates);
  }

  /** Returns the cure for walkers that do not mix. No range is hotter than one from β = 0. */
  public static Cure toCrossBarriers(Experiment experiment) {
    if (!experiment.isTempered()) {
      return experiment.along().isPresent() ? Cure.ALSO_TEMPERATURE : Cure.TEMPERING;
    }
    return experiment.ladder().betaMin() > 0 ? Cure.HOTTER : Cure.LONGER_WALKERS;
  }

  /** Returns what each check finds. */
  public Stream<Optional<Diagnostic>> all() {
    return Stream.concat(
        Stream.of(notFinite(), disagreement(), drift(), tooShort(), imprecise()),
        // Only the user's histograms are checked: the one along the windows need not hold every
        // sample.
        IntStream.range(0, experiment.observation().histograms().size()).mapToObj(this::outside));
  }

  private Optional<Diagnostic> notFinite() {
    // A vague prior may have no mean, and its draws may overflow, so skip β = 0 if the prior is
    // sampled exactly.
    boolean vague = experiment.model().exactPrior().isPresent();
    return averages()
        .filter(a -> !vague || index.beta(a.target) > 0)
        .filter(
            a ->
                a.column > 0
                    && estimates.weightedSamples(a.target) > 0
                    && !Double.isFinite(mean(a)))
        .findFirst()
        .map(a -> about(a, Code.NOT_FINITE, Cure.DEFINE_OBSERVABLE));
  }

  private Optional<Diagnostic> disagreement() {
    ToDoubleFunction<Average> splitRHat = a -> convergence.splitRHat(a.target, a.column);
    return averages()
        .filter(a -> splitRHat.applyAsDouble(a) > MAX_R_HAT)
        .max(Comparator.comparingDouble(splitRHat))
        .map(
            a ->
                about(a, Code.WALKERS_DISAGREE, unlessStopped(toCrossBarriers(experiment)))
                    .with("r_hat", splitRHat.applyAsDouble(a)));
  }

  private Optional<Diagnostic> drift() {
    return averages()
        .filter(a -> convergence.drifts(a.target, a.column))
        .findFirst()
        .map(a -> about(a, Code.DRIFT, Cure.LONGER_WARM_UP));
  }

  /** Checks that each average rests on enough effective samples. */
  public Optional<Diagnostic> tooShort() {
    return averages()
        .filter(a -> Double.isFinite(mean(a)))
        .filter(a -> !(estimates.effectiveSamples(a.target, a.column) >= MIN_EFFECTIVE_SAMPLES))
        .findFirst()
        .map(
            a ->
                about(a, Code.TOO_SHORT, unlessStopped(Cure.MORE_STEPS))
                    .with("needed", MIN_EFFECTIVE_SAMPLES));
  }

  private Optional<Diagnostic> imprecise() {
    return experiment
        .until()
        .filter(until -> progress.steps() >= experiment.steps())
        .flatMap(until -> imprecise(until).map(fault -> fault.with("quantity", until.quantity())));
  }

  private Optional<Diagnostic> imprecise(StoppingRule until) {
    return Diagnostic.of(Code.PRECISION_NOT_REACHED, Cure.RESUME)
        .with("error", until.worstError(estimates))
        .with("wanted", until.error())
        .when(!(until.worstError(estimates) <= until.error()))
        .or(
            () ->
                Diagnostic.of(Code.EVENT_UNSEEN, Cure.RESUME)
                    .when(until.restsOnRareEvents(estimates)));
  }

  private Optional<Diagnostic> outside(int histogram) {
    BinDensities densities = new BinDensities(estimates);
    return IntStream.range(0, index.observation().betas().length)
        .boxed()
        .filter(b -> densities.outside(histogram, b) > MAX_OUTSIDE)
        .max(Comparator.comparingDouble(b -> densities.outside(histogram, b)))
        .map(
            b ->
                Diagnostic.of(Code.OUTSIDE_HISTOGRAM, Cure.WIDER_HISTOGRAM)
                    .with("histogram", index.observation().histograms().get(histogram).name())
                    .with("percent", 100 * densities.outside(histogram, b))
                    .with("beta", index.observation().betas()[b]));
  }

  /** The averages that are worth checking. */
  private Stream<Average> averages() {
    return progress
        .targetsFrom(index.reported(0))
        .boxed()
        .flatMap(t -> IntStream.range(0, index.columns().size()).mapToObj(c -> new Average(t, c)))
        .filter(a -> !estimates.isNegligible(a.target, a.column));
  }

  /**
   * Returns {@code cure}, unless the stopping rule ended the run: then only a smaller target error
   * helps.
   */
  private Cure unlessStopped(Cure cure) {
    return progress.steps() < experiment.steps() && progress.meetsStoppingRule()
        ? Cure.SMALLER_ERROR
        : cure;
  }

  private double mean(Average average) {
    return estimates.mean(average.target, average.column).value();
  }

  private Diagnostic about(Average average, Code code, Cure cure) {
    return Diagnostic.of(code, cure)
        .with("observable", index.columns().get(average.column).name())
        .with("beta", index.beta(average.target));
  }
}
