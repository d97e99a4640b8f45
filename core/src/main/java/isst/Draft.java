package isst;

import isst.Ensemble.Spacing;
import isst.dynamics.Dynamics;
import isst.ensemble.Defaults;
import isst.ensemble.Experiment;
import isst.estimate.Histogram;
import isst.estimate.Observation;
import isst.input.InputException;
import isst.model.Model;
import isst.model.Observable;
import isst.model.custom.CustomModel;
import isst.model.custom.Potential;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an {@link Ensemble} has been told, with the defaults and the checks that span settings. */
final class Draft {
  private final Supplier<? extends Potential> factory;
  final Map<String, Bins> histograms = new LinkedHashMap<>();

  /** Both ends, or the one β of plain dynamics. */
  double[] range = {};

  double[] reported = {};
  int nodes = Defaults.NODES;
  int walkers = Defaults.WALKERS;
  long seed = Defaults.SEED;
  double friction = Defaults.FRICTION;
  @Nullable Spacing spacing;
  @Nullable Double lowestBeta;
  @Nullable Double timeStep;
  @Nullable Long steps;
  @Nullable Long warmUp;
  @Nullable Long every;

  record Bins(double low, double high, int count) {}

  Draft(Supplier<? extends Potential> factory) {
    this.factory = factory;
  }

  Experiment experiment() {
    if (range.length == 0 || timeStep == null || steps == null) {
      String missing = range.length == 0 ? "beta" : timeStep == null ? "timeStep" : "steps";
      throw new InputException(missing + " is required. Call it before run.");
    }
    Model model = model();
    Scheme scheme =
        range.length == 1
            ? new Scheme(
                Scheme.Method.NONE,
                Ladder.single(range[0]),
                Scheme.Learning.NONE,
                null,
                0,
                0,
                false)
            : new Scheme(
                Scheme.Method.ISST,
                ladder(range[0], range[1]),
                Scheme.Learning.POOLED,
                null,
                0,
                0,
                false);
    Dynamics dynamics = new Dynamics(timeStep, friction, Defaults.referenceBeta(scheme.ladder()));
    Experiment experiment =
        new Experiment(
            model,
            scheme,
            dynamics,
            walkers,
            steps,
            warmUp == null ? Defaults.warmUp(scheme.learning(), dynamics, walkers) : warmUp,
            seed,
            observation(model, scheme.ladder(), steps),
            0,
            null,
            null);
    if (experiment.overflowsSums()) {
      throw new InputException("steps: this makes too many observations. Raise observeEvery.");
    }
    return experiment;
  }

  private Model model() {
    Potential first = factory.get();
    if (first == null || first == factory.get()) {
      throw new InputException(
          "the factory must return a new potential on each call, since each thread needs its own.");
    }
    return new CustomModel(factory);
  }

  private Spacing spacing() {
    return spacing != null ? spacing : range[0] == 0 ? Spacing.GEOMETRIC : Spacing.GAUSS_LEGENDRE;
  }

  private Ladder ladder(double hot, double cold) {
    boolean fromZero = hot == 0 && spacing() == Spacing.GEOMETRIC;
    if (lowestBeta != null && !(fromZero && lowestBeta < cold)) {
      throw new InputException("lowestBeta: it must lie inside a geometric ladder from beta = 0.");
    }
    if (fromZero && nodes < 3) {
      throw new InputException("nodes: a geometric ladder from beta = 0 needs 3 or more.");
    }
    double lowest = lowestBeta == null ? Defaults.LOWEST_BETA * cold : lowestBeta;
    return switch (spacing()) {
      case GAUSS_LEGENDRE -> Ladder.gaussLegendre(hot, cold, nodes);
      case LINEAR -> Ladder.linear(hot, cold, nodes);
      case GEOMETRIC ->
          fromZero
              ? Ladder.geometricFromZero(lowest, cold, nodes)
              : Ladder.geometric(hot, cold, nodes);
    };
  }

  private Observation observation(Model model, Ladder ladder, long length) {
    if (every != null && every > length) {
      throw new InputException(
          "observeEvery: " + every + " is more than the steps, " + length + ".");
    }
    List<String> columns = Experiment.columnsOf(model).stream().map(Observable::name).toList();
    List<Histogram> wanted = new ArrayList<>();
    histograms.forEach(
        (name, bins) -> {
          int column = Results.placeOf(name, "observable", columns);
          wanted.add(
              new Histogram(
                  name, List.of(new Histogram.Axis(column, bins.low, bins.high, bins.count))));
        });
    return new Observation(
        betas(model, ladder),
        every == null ? Defaults.observeEvery(length) : every,
        wanted,
        Observation.EnergyWindow.DEFAULT);
  }

  private double[] betas(Model model, Ladder ladder) {
    if (reported.length == 0) {
      return spacing() == Spacing.GEOMETRIC
          ? ladder.nodes()
          : Defaults.reportedBetas(ladder, model.units());
    }
    double slack = 1e-12 * ladder.betaMax();
    if (reported[0] < ladder.betaMin() - slack
        || reported[reported.length - 1] > ladder.betaMax() + slack) {
      throw new InputException(
          "observeAt: expected values within %s, not %s."
              .formatted(Arrays.toString(range), Arrays.toString(reported)));
    }
    return reported;
  }
}
