package isst.sampler.metropolis;

import isst.density.End;
import isst.density.Ladder;
import isst.density.SampledDensity;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Phase;
import isst.experiment.PriorReach;
import isst.experiment.Progress;
import isst.experiment.Sampler;
import isst.experiment.Tuning;
import isst.fitting.Scales;
import isst.holding.HeldEnergies;
import isst.holding.Holding;
import isst.holding.StartCheck;
import isst.search.FittedModes;
import isst.search.Hopping;
import isst.search.Hops;
import isst.search.Quenching;
import isst.search.Search;
import isst.search.SliceSearch;
import isst.search.Thoroughness;
import isst.settings.Setting;
import isst.windows.Flattening;
import isst.windows.FlatteningState;
import isst.windows.Ranging;
import isst.windows.WindowSampler;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The sampler that is exact at any step size. It learns all its settings in the warm-up. */
public record Metropolis(Setting.Path path) implements Sampler, WindowSampler {
  /** The length of a pass of ranging, in {@link MetropolisPasses#unit}s. */
  private static final int RANGING_UNITS = 12;

  private static final double LOG_NEGLIGIBLE_SHARE = -40;

  @Override
  public List<Phase> warmUp(Experiment experiment) {
    if (Paths.areUsed(experiment)) {
      return Paths.warmUp(experiment);
    }
    boolean searches = Scales.suitsDense(experiment.model());
    Function<Tuning, Quenching.Targets> targets = tuning -> quenchTargets(experiment, tuning);
    List<Phase> phases = new ArrayList<>();
    if (Holding.isNeeded(experiment)) {
      phases.add(new Holding(this));
    }
    phases.addAll(List.of(new Settling(), new Exploring(), new Cooling()));
    if (Ranging.isNeeded(experiment)) {
      phases.add(new Ranging(this));
    }
    if (searches) {
      phases.add(new Quenching(Quenching.FIRST_SCATTERED, targets));
    }
    phases.addAll(List.of(new Fitting(), Refining.SHORT_PASS));
    if (searches) {
      phases.addAll(List.of(new Quenching(0, targets), new Hopping(targets)));
    }
    if (experiment.along().isEmpty()) {
      phases.add(Refining.UNTIL_SETTLED);
    } else {
      if (searches) {
        // Refine once more to include the wells of the last quenches. Flattening then settles the
        // weights.
        phases.add(Refining.LONG_PASS);
      }
      phases.add(new Flattening(this));
    }
    return phases;
  }

  /** A prior that can be drawn from exactly needs no search for its own wells. */
  private static Quenching.Targets quenchTargets(Experiment experiment, Tuning tuning) {
    double hot = tuning.ladder().nodes()[0];
    boolean known = hot == 0 && experiment.model().exactPrior().isPresent();
    return new Quenching.Targets(
        tuning.get(Proposals.class).scales(),
        known ? OptionalDouble.empty() : OptionalDouble.of(hot),
        tuning.ladder().coldest());
  }

  /**
   * The ladder starts as its hottest node alone if cooling adds the others, or else as its ends.
   */
  @Override
  public Tuning initialTuning(Experiment experiment, Tuning common) {
    double[] asked = common.ladder().nodes();
    boolean cools =
        !Paths.areUsed(experiment) || Paths.coolsDownLadder(experiment) || asked.length == 1;
    Ladder first =
        cools
            ? common.ladder().withNodes(asked[0])
            : common.ladder().withNodes(common.ladder().betaMin(), common.ladder().betaMax());
    SampledDensity density =
        common.density().withLadder(first, first.normalise(new double[first.size()]));
    Tuning tuning =
        common
            .with(density.withExact(End.HOT, ExactTerms.prior(experiment)))
            .with(
                Proposals.of(Scales.of(experiment.model().mobilities()))
                    .select(new int[first.size()]))
            .with(Positions.NONE)
            .with(PriorReach.START)
            .with(FitTrials.NONE)
            .with(Search.none())
            .with(Hops.NONE)
            .with(FlatteningState.START)
            .with(HeldEnergies.NONE);
    return Paths.areUsed(experiment)
        ? tuning
            .with(FittedModes.of())
            .with(SliceSearch.none())
            .with(PathSteps.START)
            .with(PathState.start(experiment.model()))
        : tuning;
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return new MetropolisSampler(pass, StepTuning.NOTHING, 0, walkers, tally);
  }

  @Override
  public boolean mayStop(Progress progress) {
    return Paths.areUsed(progress.experiment())
        ? new PathChecks(progress).hasCrossed()
        : progress.hasCrossedRange();
  }

  @Override
  public long nextReview(Pass pass, long after) {
    return Review.next(pass, after);
  }

  @Override
  public Optional<Pass> review(Pass pass, Tally tally) {
    return Review.passToReturnTo(pass, tally);
  }

  @Override
  public long rangingSteps(Experiment experiment) {
    return RANGING_UNITS * MetropolisPasses.unit(experiment);
  }

  /** No node has been tuned for this β, so each walker finds its own step. */
  @Override
  public BatchSampler openAt(double beta, Pass pass, WalkerLanes walkers, Tally tally) {
    Tuning tuning = pass.tuning();
    Tuning alone =
        tuning
            .with(SampledDensity.at(beta))
            .with(tuning.get(Proposals.class).select(tuning.ladder().nearest(beta)))
            .with(Positions.NONE);
    return new MetropolisSampler(pass.with(alone), StepTuning.EACH_WALKER, 0, walkers, tally);
  }

  @Override
  public BatchSampler openToLearn(int draws, Pass pass, WalkerLanes walkers, Tally tally) {
    return new MetropolisSampler(pass, StepTuning.BETWEEN_PASSES, draws, walkers, tally);
  }

  @Override
  public Tuning retune(Tuning tuning, Tally tally, Estimates estimates) {
    return MetropolisPasses.withBetterMoves(tuning, tally, MetropolisPasses.draws(tally))
        .withCentre(estimates);
  }

  @Override
  public Set<SumIndex.Option> sumOptions(Experiment experiment) {
    return EnumSet.of(SumIndex.Option.EXACT_NODES);
  }

  /**
   * The mixture includes the cold node's term, so no weight there exceeds 1 / its coefficient. A
   * weight under e⁻⁴⁰ of that is negligible.
   */
  @Override
  public double negligibleLogWeight(Pass pass) {
    Ladder ladder = pass.tuning().ladder();
    SumIndex index = pass.sumIndex();
    return pass.isProduction() && index.beta(index.coldest()) == ladder.coldest()
        ? LOG_NEGLIGIBLE_SHARE
            - ladder.logCoefficients(pass.tuning().logWeights())[ladder.size() - 1]
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public Stream<Optional<Diagnostic>> checks(Progress progress) {
    return Stream.concat(
        Stream.of(StartCheck.lostStart(progress), new Thoroughness(progress.pass()).check()),
        Paths.areUsed(progress.experiment())
            ? new PathChecks(progress).all()
            : new MetropolisChecks(progress).all());
  }

  /** This sampler takes no given weights, and places its nodes better than a user can. */
  @Override
  public Cure cure(Cure general, Experiment experiment) {
    return switch (general) {
      case RESTART_FROM_WEIGHTS -> Cure.LONGER_WARM_UP;
      case LOWER_LOWEST_BETA, MORE_NODES, MORE_GEOMETRIC_NODES, NODES_AT_ENDS ->
          Cure.AUTOMATIC_LADDER;
      case LONGER_EXPLORING -> Paths.areUsed(experiment) ? Cure.REPARAMETRISE : general;
      default -> general;
    };
  }

  @Override
  public double warmUpBytes(Experiment experiment) {
    return MetropolisSampler.maxDrawBytes(experiment);
  }
}
