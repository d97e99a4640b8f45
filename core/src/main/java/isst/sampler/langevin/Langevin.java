package isst.sampler.langevin;

import isst.density.Ladder;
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
import isst.experiment.Progress;
import isst.experiment.Sampler;
import isst.experiment.Tuning;
import isst.fitting.Scales;
import isst.holding.HeldEnergies;
import isst.holding.Holding;
import isst.holding.StartCheck;
import isst.sampler.langevin.tempering.RoundTripThresholds;
import isst.sampler.langevin.tempering.TemperatureSchedule;
import isst.sampler.langevin.tempering.Tempering;
import isst.search.Quenching;
import isst.search.Search;
import isst.settings.WeightLearning;
import isst.windows.Flattening;
import isst.windows.FlatteningState;
import isst.windows.Ranging;
import isst.windows.WindowSampler;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Stream;

/** The sampler that moves walkers by Langevin dynamics. */
public record Langevin(Baoab dynamics) implements Sampler, WindowSampler {
  /** The length of a ranging pass, as a multiple of {@link Relaxation#settlingSteps}. */
  private static final int RANGING_SETTLINGS = 4;

  /**
   * Cures that do not help when a single time step cannot suit both a wide prior and its posterior.
   */
  private static final Set<Cure> FUTILE_FOR_WIDE_PRIOR =
      EnumSet.of(
          Cure.MORE_STEPS,
          Cure.LONGER_WALKERS,
          Cure.LONGER_WARM_UP,
          Cure.RESTART_FROM_WEIGHTS,
          Cure.LOWER_LOWEST_BETA,
          Cure.MORE_NODES,
          Cure.MORE_GEOMETRIC_NODES,
          Cure.NODES_AT_ENDS);

  @Override
  public List<Phase> warmUp(Experiment experiment) {
    WeightLearning learning = experiment.method().learning();
    boolean pooled = learning instanceof WeightLearning.Pooled;
    boolean windowed = experiment.along().isPresent();
    Relaxation relaxation = Relaxation.of(experiment, dynamics);
    List<Phase> phases = new ArrayList<>();
    if (Holding.isNeeded(experiment)) {
      phases.add(new Holding(this));
    }
    if (Scouting.isNeeded(experiment)) {
      phases.add(new Scouting(experiment, relaxation));
    }
    if (windowed || (pooled && learning.given().isEmpty())) {
      phases.add(new Annealing(relaxation));
    }
    if (Ranging.isNeeded(experiment)) {
      phases.add(new Ranging(this));
    }
    if (experiment.warmUp() > 0) {
      Phase plain =
          pooled ? new Learning(relaxation.settlingSteps()) : new Equilibration(relaxation);
      phases.add(windowed ? new Flattening(this) : plain);
      if (experiment.mayBeNonSmooth() && Scales.suitsDense(experiment.model())) {
        phases.add(new Quenching(Quenching.FIRST_SCATTERED, tuning -> quenchTargets(experiment)));
      }
    }
    return phases;
  }

  /**
   * Estimates a well's width as five steps at thermal speed, which holds for a well-chosen time
   * step.
   */
  private Quenching.Targets quenchTargets(Experiment experiment) {
    double[] lengths =
        Arrays.stream(experiment.model().masses())
            .map(mass -> 5 * dynamics.timeStep() / Math.sqrt(mass * dynamics.referenceBeta()))
            .toArray();
    Ladder ladder = experiment.ladder();
    return new Quenching.Targets(
        Scales.of(lengths), OptionalDouble.of(ladder.betaMin()), ladder.betaMax());
  }

  @Override
  public Tuning initialTuning(Experiment experiment, Tuning common) {
    return common
        .with(RoundTripThresholds.impliedBy(common.ladder(), common.logWeights()))
        .with(ScoutMoments.NONE)
        .with(Search.none())
        .with(FlatteningState.START)
        .with(HeldEnergies.NONE);
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return new LangevinSampler(pass, dynamics, Tempering.of(pass, walkers), walkers, tally);
  }

  @Override
  public long rangingSteps(Experiment experiment) {
    return RANGING_SETTLINGS * Relaxation.of(experiment, dynamics).settlingSteps();
  }

  /**
   * Beyond the cold end, cools the thermostat instead of scaling up forces, which would need a
   * shorter step.
   */
  @Override
  public BatchSampler openAt(double beta, Pass pass, WalkerLanes walkers, Tally tally) {
    Baoab relaxing = Relaxation.of(pass.experiment(), dynamics).dynamics();
    double chill = beta > pass.tuning().ladder().coldest() ? Ranging.CHILL : 1;
    return new LangevinSampler(
        pass,
        new Baoab(relaxing.timeStep(), relaxing.friction(), chill * relaxing.referenceBeta()),
        TemperatureSchedule.constant(walkers.batch.energy, beta),
        walkers,
        tally);
  }

  @Override
  public BatchSampler openToLearn(int draws, Pass pass, WalkerLanes walkers, Tally tally) {
    return open(pass, walkers, tally);
  }

  @Override
  public Tuning retune(Tuning tuning, Tally tally, Estimates estimates) {
    return withEnergiesOf(estimates, tuning);
  }

  /**
   * Returns the tuning with two things taken from a pass's means: the values about which later sums
   * are taken, and the energies at which a walker has reached the hot or the cold end.
   */
  static Tuning withEnergiesOf(Estimates estimates, Tuning tuning) {
    Tuning centred = tuning.withCentre(estimates);
    if (tuning.ladder().size() == 1) {
      return centred;
    }
    double hot = estimates.mean(0, 0).value();
    double cold = estimates.mean(estimates.index().ladder().size() - 1, 0).value();
    return centred.with(
        new RoundTripThresholds(hot, cold).widened(tuning.ladder(), tuning.logWeights()));
  }

  @Override
  public Set<SumIndex.Option> sumOptions(Experiment experiment) {
    Set<SumIndex.Option> options = EnumSet.noneOf(SumIndex.Option.class);
    if (experiment.method().perLevel()) {
      options.add(SumIndex.Option.PER_LEVEL);
    }
    if (!experiment.method().learning().isPerWalker() && experiment.along().isEmpty()) {
      options.add(SumIndex.Option.FIXED_MIXTURE);
    }
    if (Scouting.isNeeded(experiment)) {
      options.add(SumIndex.Option.AVERAGES_HOT_END);
    }
    return options;
  }

  @Override
  public Stream<Optional<Diagnostic>> checks(Progress progress) {
    return Stream.concat(
        Stream.of(StartCheck.lostStart(progress)), new LangevinChecks(progress, dynamics).all());
  }

  @Override
  public Cure cure(Cure general, Experiment experiment) {
    boolean samplesPrior =
        experiment.mayBeNonSmooth()
            && experiment.isTempered()
            && experiment.ladder().betaMin() == 0;
    return samplesPrior && FUTILE_FOR_WIDE_PRIOR.contains(general)
        ? Cure.CROSS_WIDE_PRIOR
        : general;
  }

  /** Caps the interval at run.warm-up, so that even a very short pass makes an observation. */
  @Override
  public long warmUpObserveEvery(Experiment experiment) {
    return Math.min(Sampler.super.warmUpObserveEvery(experiment), Math.max(1, experiment.warmUp()));
  }

  @Override
  public Map<String, Long> preparation(Pass pass) {
    Tuning tuning = pass.tuning();
    boolean planned = !pass.isProduction();
    Pass first = pass.plan().first();
    Map<String, Long> steps = new LinkedHashMap<>();
    for (Phase phase : pass.plan().phases()) {
      if (phase instanceof Holding holding
          && (planned || tuning.get(HeldEnergies.class).isKnown())) {
        steps.put(phase.name(), holding.totalSteps(first));
      } else if (phase instanceof Annealing
          || (phase instanceof Scouting && (planned || tuning.get(ScoutMoments.class).isKnown()))) {
        steps.put(phase.name(), phase.steps(first));
      }
    }
    return steps;
  }

  @Override
  public OptionalDouble timeStep() {
    return OptionalDouble.of(dynamics.timeStep());
  }
}
