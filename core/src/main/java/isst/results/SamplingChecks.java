package isst.results;

import isst.ensemble.Coldest;
import isst.ensemble.Experiment;
import isst.ensemble.Precision;
import isst.ensemble.Progress;
import isst.ensemble.Tally;
import isst.estimate.Densities;
import isst.estimate.Estimates;
import isst.estimate.Layout;
import isst.estimate.Mixing;
import isst.input.Text;
import isst.model.Model;
import isst.model.expression.DerivedModel;
import isst.tempering.Scheme;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warnings about the samples themselves, whatever the method. */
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

  private final Progress progress;
  private final Experiment experiment;
  private final Estimates estimates;
  private final Layout layout;
  private final Mixing mixing;
  private final Densities densities;
  private final Places places;

  /** One column at one reported β. */
  private record Average(int target, int column) {}

  SamplingChecks(Progress progress, Estimates estimates, Mixing mixing, Densities densities) {
    this.progress = progress;
    this.estimates = estimates;
    this.mixing = mixing;
    this.densities = densities;
    experiment = progress.experiment();
    layout = estimates.layout();
    places = new Places(experiment.model().units());
  }

  List<String> warnings() {
    Stream<Optional<String>> general =
        Stream.of(
            notFinite(),
            disagreement(),
            drift(),
            tooShort(),
            otherBasins(),
            thermostat(),
            timeStep(),
            imprecise());
    Stream<Optional<String>> outside =
        IntStream.range(0, layout.observation().histograms().size()).mapToObj(this::outside);
    return Stream.concat(general, outside).flatMap(Optional::stream).toList();
  }

  private Optional<String> notFinite() {
    return averages()
        .filter(a -> estimates.weightedSamples(a.target) > 0)
        .filter(a -> !Double.isFinite(estimates.mean(a.target, a.column).value()))
        .findFirst()
        .map(
            a ->
                "The observable %s is not a finite number in some samples, so it has no mean. Define it wherever a walker can go."
                    .formatted(layout.columns().get(a.column).name()));
  }

  private Optional<String> disagreement() {
    ToDoubleFunction<Average> splitRHat = a -> mixing.splitRHat(a.target, a.column);
    return averages()
        .filter(a -> splitRHat.applyAsDouble(a) > HIGHEST_R_HAT)
        .max(Comparator.comparingDouble(splitRHat))
        .map(
            a ->
                "The walkers disagree: split R-hat is %s for %s. Raise run.steps, or %s."
                    .formatted(
                        Text.round(splitRHat.applyAsDouble(a), 3),
                        describe(a),
                        experiment.scheme().method() == Scheme.Method.NONE
                            ? "use tempering.method = isst"
                            : "extend the range to a higher temperature"));
  }

  private Optional<String> drift() {
    return averages()
        .filter(a -> mixing.drifts(a.target, a.column))
        .findFirst()
        .map(
            a ->
                "The walkers drift: %s differs between the halves of the run. Raise run.warm-up and run.steps."
                    .formatted(describe(a)));
  }

  private Optional<String> tooShort() {
    return averages()
        .filter(a -> Double.isFinite(estimates.mean(a.target, a.column).value()))
        .filter(a -> !(estimates.effectiveSamples(a.target, a.column) >= FEWEST_EFFECTIVE_SAMPLES))
        .findFirst()
        .map(
            a ->
                "The run is too short for its error bars: %s rests on under %s effective samples. Raise run.steps."
                    .formatted(describe(a), Text.round(FEWEST_EFFECTIVE_SAMPLES, 3)));
  }

  private Optional<String> otherBasins() {
    Coldest scouted = progress.scouted();
    boolean plain = experiment.scheme().method() == Scheme.Method.NONE;
    // Reweighting may have changed the formulas since the scouts measured them.
    Model system =
        experiment.model() instanceof DerivedModel derived ? derived.base() : experiment.model();
    return IntStream.range(0, Math.min(scouted.means().length, Experiment.columnsOf(system).size()))
        .mapToObj(column -> new Average(layout.hotEnd(), column))
        .filter(
            a -> {
              double mean = estimates.mean(a.target, a.column).value();
              double shift = scouted.means()[a.column] - mean;
              double variance = estimates.variance(a.target, a.column).value();
              return scouted.variances()[a.column] + shift * shift
                  > WIDEST_SCATTER * variance + 1e-20 * mean * mean;
            })
        .findFirst()
        .map(
            a ->
                "%s is stuck behind a barrier: trial walkers that were heated and cooled again disagree with the run on %s. %s."
                    .formatted(
                        plain ? "Plain dynamics" : "Even the hot end",
                        describe(a),
                        plain
                            ? "Use tempering.method = isst"
                            : "Extend the range to a higher temperature"));
  }

  private Optional<String> thermostat() {
    if (experiment.dynamics().friction() == 0) {
      return Optional.of(
          "Without friction there is no thermostat, so the samples are not canonical. Set"
              + " dynamics.friction above zero.");
    }
    Tally tally = progress.tally();
    double terms = tally.total(Tally.READINGS) * experiment.model().degreesOfFreedom();
    double ratio = tally.total(Tally.KINETIC) / terms;
    if (terms == 0 || Math.abs(ratio - 1) <= KINETIC_TOLERANCE + 6 * Math.sqrt(2 / terms)) {
      return Optional.empty();
    }
    return Optional.of(
        ("The kinetic temperature is %s times the thermostat's, so the samples are not canonical."
                + " Reduce dynamics.time-step, or if the run is short raise run.warm-up.")
            .formatted(Text.round(ratio, 3)));
  }

  private Optional<String> timeStep() {
    Tally tally = progress.tally();
    double terms = tally.total(Tally.READINGS) * experiment.model().degreesOfFreedom();
    double radians = Math.sqrt(tally.total(Tally.STIFFNESS) / terms);
    if (!(radians > MOST_RADIANS_PER_STEP)) {
      return Optional.empty();
    }
    return Optional.of(
        ("A step is %s radians of a typical vibration, which biases the averages by more than their"
                + " errors show. Reduce dynamics.time-step to about %s.")
            .formatted(
                Text.round(radians, 2),
                Text.round(experiment.dynamics().timeStep() * 0.2 / radians, 1)));
  }

  private Optional<String> imprecise() {
    Precision until = experiment.until();
    if (until == null
        || progress.stepsLeftInStage() > 0
        || until.worstError(estimates) <= until.error()) {
      return Optional.empty();
    }
    return Optional.of(
        "The error of %s is %s after all the steps, and run.until asks for %s. Resume with a larger run.steps."
            .formatted(
                until.quantity(),
                Text.round(until.worstError(estimates), 2),
                Text.round(until.error(), 6)));
  }

  private Optional<String> outside(int index) {
    String name = layout.observation().histograms().get(index).name();
    return IntStream.range(0, layout.observation().betas().length)
        .boxed()
        .filter(b -> densities.outside(index, b) > MOST_OUTSIDE)
        .max(Comparator.comparingDouble(b -> densities.outside(index, b)))
        .map(
            b ->
                "Samples fall outside the histogram %s: %s%% of the probability at %s. Widen its range."
                    .formatted(
                        Text.quote(name),
                        Text.round(100 * densities.outside(index, b), 2),
                        places.of(layout.observation().betas()[b])));
  }

  private Stream<Average> averages() {
    return IntStream.range(layout.reported(0), layout.targets())
        .boxed()
        .flatMap(t -> IntStream.range(0, layout.columns().size()).mapToObj(c -> new Average(t, c)));
  }

  private String describe(Average average) {
    return layout.columns().get(average.column).name()
        + " at "
        + places.of(layout.beta(average.target));
  }
}
