package isst.search;

import isst.ensemble.Walker;
import isst.ensemble.WalkerSeed;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Folding;
import isst.fitting.Scales;
import isst.fitting.Well;
import isst.model.Randomness;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Looks for the rivals of known wells, and for their symmetric copies, pass after pass until {@link
 * Thoroughness} says that little mass is left or run.search is spent. Each quench is a {@link Hop}.
 */
public final class Hopping extends QuenchPhase {
  public static final String NAME = "hopping";

  /** The hops of a first pass. Later passes add half to those made, so that passes stay few. */
  private static final int FIRST_HOPS = 64;

  /**
   * The search ends when it cannot afford a pass of this many hops, or this fraction of those made.
   */
  private static final int FEWEST_HOPS = 8;

  private static final double SMALLEST_PASS = 0.02;

  /**
   * One hop screens at most this many draws, and at most run.search divided by the second number.
   */
  private static final int MAX_DRAWS = 2_000;

  private static final int BUDGET_PER_DRAW = 200;

  /** The search for symmetries may take this many evaluations for each hop of its pass. */
  private static final int SYMMETRY_EVALUATIONS = 100;

  /** Usually a quench may give up if it stays this many kT above the heaviest well. */
  private static final double HOPELESS = 15;

  private final Function<Tuning, Quenching.Targets> targets;
  private final ToDoubleFunction<Tuning> hopeless;

  /** Creates the phase, given the scales at which the sampler wants to quench. */
  public Hopping(Function<Tuning, Quenching.Targets> targets) {
    this(targets, tuning -> HOPELESS);
  }

  Hopping(Function<Tuning, Quenching.Targets> targets, ToDoubleFunction<Tuning> hopeless) {
    this.targets = targets;
    this.hopeless = hopeless;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  int wanted(Pass pass) {
    Hops hops = pass.tuning().get(Hops.class);
    if (hops.marginals().isEmpty()) {
      return 0;
    }
    // The quench from the start goes first if there is no other well from which to hop.
    boolean lacksParent = pass.tuning().get(Search.class).coldWells(pass.tuning()).isEmpty();
    return hops.made() == 0 && lacksParent ? 1 : Math.max(FIRST_HOPS, hops.made() / 2);
  }

  private static int maxDraws(Pass pass) {
    return (int) Math.max(1, Math.min(MAX_DRAWS, pass.experiment().search() / BUDGET_PER_DRAW));
  }

  @Override
  public int evaluationsPerStep(Pass pass) {
    return Hop.meanDraws(maxDraws(pass))
        + Quench.maxEvaluations(pass.experiment().model().dimension())
        + SYMMETRY_EVALUATIONS;
  }

  @Override
  int maxSearchers() {
    return Integer.MAX_VALUE;
  }

  /** The very first quench is from the user's own start. */
  @Override
  Starts starts(Pass pass, ModelSurface surface) {
    Experiment experiment = pass.experiment();
    Scales scales = targets.apply(pass.tuning()).scales();
    Hop hop =
        new Hop(
            pass,
            scales.deviations(scales.coldest()),
            maxDraws(pass),
            hopeless.applyAsDouble(pass.tuning()),
            surface);
    int made = pass.tuning().get(Hops.class).made();
    return (number, position) -> {
      Randomness random = new WalkerSeed(experiment.seed(), WalkerSeed.FIRST_HOP + made + number);
      return made + number == 0
          ? Optional.of(
              hop.from(Walker.start(experiment.model(), experiment.seed(), 0).position(), random))
          : hop.next(number, random);
    };
  }

  /** Symmetries are sought around the heaviest well, whenever that may be a new one. */
  @Override
  Folding symmetries(Pass pass, ModelSurface surface) {
    Tuning tuning = pass.tuning();
    Search search = tuning.get(Search.class);
    Hops hops = tuning.get(Hops.class);
    List<Well> wells = search.coldWells(tuning);
    if (wells.isEmpty() || (pass.number() > 0 && hops.lastGain() < search.spent())) {
      return Folding.NONE;
    }
    SymmetryProbe probe =
        new SymmetryProbe(
            wells.get(0),
            hops.marginals().orElseThrow(),
            surface,
            (long) SYMMETRY_EVALUATIONS * count(pass));
    return Symmetries.find(pass.experiment().model(), wells.get(0), probe);
  }

  @Override
  public Adaptation learn(Pass pass) {
    Tuning before = pass.tuning();
    Search search = before.get(Search.class).endPass(pass);
    Hops hops = before.get(Hops.class);
    long lastGain = KnownMass.gains(pass, search) ? search.spent() : hops.lastGain();
    Pass after =
        pass.with(
            before
                .with(search)
                .with(
                    new Hops(
                        hops.marginals(), hops.made() + count(pass), lastGain, hops.returns())));
    boolean affordable =
        hops.marginals().isPresent()
            && affordable(after) >= Math.max(FEWEST_HOPS, SMALLEST_PASS * hops.made());
    return new Adaptation(after.tuning(), affordable && !new Thoroughness(after).isDone());
  }
}
