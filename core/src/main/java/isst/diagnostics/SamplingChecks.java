package isst.diagnostics;

import isst.diagnostics.Diagnostic.Code;
import isst.diagnostics.Diagnostic.Cure;
import isst.engine.RunState;
import isst.ensemble.Tally;
import isst.estimate.ConvergenceDiagnostics;
import isst.estimate.Densities;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.phase.Moments;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the samples themselves, whatever the method. */
final class SamplingChecks {
  private static final double HIGHEST_R_HAT = 1.1;
  private static final double FEWEST_EFFECTIVE_SAMPLES = 50;
  private static final double MOST_OUTSIDE = 1e-3;

  /** How far the kinetic temperature may be from the thermostat's, beyond chance. */
  private static final double KINETIC_TOLERANCE = 0.05;

  /** Molecules with rigid bonds are at about 0.35 with the usual 2 fs. */
  private static final double MOST_RADIANS_PER_STEP = 0.7;

  /** How much more widely than the run its scouts may scatter, as a ratio of mean squares. */
  private static final double WIDEST_SCATTER = 4;

  private final RunState state;
  private final Experiment experiment;
  private final Estimates estimates;
  private final SumIndex index;
  private final ConvergenceDiagnostics convergence;

  /** One column at one β. */
  private record Average(int target, int column) {}

  SamplingChecks(RunState state, Estimates estimates) {
    this.state = state;
    this.estimates = estimates;
    experiment = state.experiment();
    index = estimates.index();
    convergence = new ConvergenceDiagnostics(estimates);
  }

  Stream<Optional<Diagnostic>> all() {
    return Stream.concat(
        Stream.of(
            notFinite(),
            disagreement(),
            drift(),
            tooShort(),
            otherBasins(),
            thermostat(),
            timeStep(),
            imprecise()),
        IntStream.range(0, index.observation().histograms().size()).mapToObj(this::outside));
  }

  private Optional<Diagnostic> notFinite() {
    return averages()
        .filter(a -> estimates.weightedSamples(a.target) > 0 && !Double.isFinite(mean(a)))
        .findFirst()
        .map(a -> about(a, Code.NOT_FINITE, Cure.DEFINE_OBSERVABLE));
  }

  private Optional<Diagnostic> disagreement() {
    ToDoubleFunction<Average> splitRHat = a -> convergence.splitRHat(a.target, a.column);
    return averages()
        .filter(a -> splitRHat.applyAsDouble(a) > HIGHEST_R_HAT)
        .max(Comparator.comparingDouble(splitRHat))
        .map(
            a ->
                about(a, Code.WALKERS_DISAGREE, crossBarriers())
                    .with("r_hat", splitRHat.applyAsDouble(a)));
  }

  private Cure crossBarriers() {
    return experiment.isTempered() ? Cure.HOTTER : Cure.TEMPERING;
  }

  private Optional<Diagnostic> drift() {
    return averages()
        .filter(a -> convergence.drifts(a.target, a.column))
        .findFirst()
        .map(a -> about(a, Code.DRIFT, Cure.LONGER_WARM_UP));
  }

  private Optional<Diagnostic> tooShort() {
    return averages()
        .filter(a -> Double.isFinite(mean(a)))
        .filter(a -> !(estimates.effectiveSamples(a.target, a.column) >= FEWEST_EFFECTIVE_SAMPLES))
        .findFirst()
        .map(
            a ->
                about(a, Code.TOO_SHORT, Cure.MORE_STEPS).with("needed", FEWEST_EFFECTIVE_SAMPLES));
  }

  /** Only the model's own columns count, since reweighting may have changed the formulas. */
  private Optional<Diagnostic> otherBasins() {
    Optional<Moments> scouted = state.pass().tuning().scouted();
    return IntStream.range(0, Experiment.columnsOf(experiment.model().base()).size())
        .mapToObj(column -> new Average(index.hotEnd(), column))
        .filter(a -> scouted.isPresent() && scattersWider(scouted.get(), a))
        .findFirst()
        .map(a -> about(a, Code.STUCK, crossBarriers()));
  }

  private boolean scattersWider(Moments scouts, Average a) {
    double shift = scouts.means()[a.column] - mean(a);
    double variance = estimates.variance(a.target, a.column).value();
    return scouts.variances()[a.column] + shift * shift
        > WIDEST_SCATTER * variance + 1e-20 * mean(a) * mean(a);
  }

  private Optional<Diagnostic> thermostat() {
    if (experiment.integrator().friction() == 0) {
      return Optional.of(Diagnostic.of(Code.NO_THERMOSTAT, Cure.FRICTION));
    }
    double ratio = state.tally().total(Tally.KINETIC) / readings();
    return Diagnostic.of(Code.KINETIC_TEMPERATURE, Cure.SHORTER_STEP_OR_WARM_UP)
        .with("ratio", ratio)
        .when(
            readings() > 0
                && !(Math.abs(ratio - 1) <= KINETIC_TOLERANCE + 6 * Math.sqrt(2 / readings())));
  }

  private Optional<Diagnostic> timeStep() {
    double radians = Math.sqrt(state.tally().total(Tally.STIFFNESS) / readings());
    return Diagnostic.of(Code.TIME_STEP, Cure.SHORTER_STEP)
        .with("radians", radians)
        .with("time_step", experiment.integrator().timeStep() * 0.2 / radians)
        .when(radians > MOST_RADIANS_PER_STEP);
  }

  /** How many degrees of freedom have been read, over all walkers and times. */
  private double readings() {
    return state.tally().total(Tally.READINGS) * experiment.model().degreesOfFreedom();
  }

  private Optional<Diagnostic> imprecise() {
    return experiment
        .until()
        .filter(
            until ->
                state.stepsLeftInPass() <= 0 && !(until.worstError(estimates) <= until.error()))
        .map(
            until ->
                Diagnostic.of(Code.PRECISION_NOT_REACHED, Cure.RESUME)
                    .with("quantity", until.quantity())
                    .with("error", until.worstError(estimates))
                    .with("wanted", until.error()));
  }

  private Optional<Diagnostic> outside(int histogram) {
    Densities densities = new Densities(estimates);
    return IntStream.range(0, index.observation().betas().length)
        .boxed()
        .filter(b -> densities.outside(histogram, b) > MOST_OUTSIDE)
        .max(Comparator.comparingDouble(b -> densities.outside(histogram, b)))
        .map(
            b ->
                Diagnostic.of(Code.OUTSIDE_HISTOGRAM, Cure.WIDER_HISTOGRAM)
                    .with("histogram", index.observation().histograms().get(histogram).name())
                    .with("percent", 100 * densities.outside(histogram, b))
                    .with("beta", index.observation().betas()[b]));
  }

  private Stream<Average> averages() {
    return IntStream.range(index.reported(0), index.targets())
        .boxed()
        .flatMap(t -> IntStream.range(0, index.columns().size()).mapToObj(c -> new Average(t, c)));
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
