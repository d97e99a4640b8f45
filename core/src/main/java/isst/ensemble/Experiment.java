package isst.ensemble;

import isst.dynamics.Dynamics;
import isst.estimate.ExactSums;
import isst.estimate.Grouping;
import isst.estimate.Layout;
import isst.estimate.Observation;
import isst.model.Model;
import isst.model.Observable;
import isst.model.Trait;
import isst.tempering.Scheme;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that determines a run's results.
 *
 * @param steps for each walker, after the warm-up
 * @param warmUp steps for each walker: the most that pooled learning may spend after annealing, or
 *     with other weights the steps that are discarded
 * @param sampleEvery the steps between raw samples that are kept, or 0 to keep none
 * @param study the convergence study to make, if any
 * @param until the precision at which to stop early, if any
 */
public record Experiment(
    Model model,
    Scheme scheme,
    Dynamics dynamics,
    int walkers,
    long steps,
    long warmUp,
    long seed,
    Observation observation,
    long sampleEvery,
    @Nullable Study study,
    @Nullable Precision until) {

  /** The most walkers that a run may have. */
  public static final int MAX_WALKERS = 10_000_000;

  /** The most steps that a walker may make. */
  public static final long MAX_STEPS = 1_000_000_000_000L;

  /** Returns the energy, then a model's other observables. */
  public static List<Observable> columnsOf(Model model) {
    Observable energy = new Observable(Observable.ENERGY, model.units().energy);
    return Stream.concat(Stream.of(energy), model.observables().stream()).toList();
  }

  /** Whether a group of walkers would make more observations than its sums can hold. */
  public boolean overflowsSums() {
    long observations = steps / observation.every();
    int groups = new Grouping(walkers).groups();
    return Math.ceil((double) walkers / groups) * observations > ExactSums.MAX_TERMS;
  }

  /** The sums that production keeps. */
  public Layout layout() {
    return new Layout(
        walkers,
        columnsOf(model),
        scheme.ladder(),
        observation,
        scheme.perLevel(),
        !scheme.learning().isPerWalker(),
        sendsScouts());
  }

  /**
   * Whether trial walkers are heated far past the hot end, to look for basins that the run misses.
   * A model that is solved exactly has none, and a molecule's hot end is as hot as it can bear.
   */
  boolean sendsScouts() {
    return warmUp > 0
        && scheme.ladder().betaMin() > 0
        && !model.is(Trait.WELL_BEHAVED)
        && (scheme.method() == Scheme.Method.NONE || !model.is(Trait.HEAT_SENSITIVE));
  }
}
