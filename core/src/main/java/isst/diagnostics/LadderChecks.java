package isst.diagnostics;

import isst.diagnostics.Diagnostic.Code;
import isst.diagnostics.Diagnostic.Cure;
import isst.engine.RunState;
import isst.ensemble.Tally;
import isst.estimate.ConvergenceDiagnostics;
import isst.estimate.DensityOfStates;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.estimate.SumIndex;
import isst.estimate.SumTable;
import isst.experiment.Experiment;
import isst.tempering.Ladder;
import isst.tempering.Mixture;
import isst.tempering.TemperingMethod;
import isst.tempering.WeightLearning;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the nodes and their weights. */
final class LadderChecks {
  /** How far a node's share may be from its target, as a factor, under learned weights. */
  private static final double LEARNED_IMBALANCE = 3;

  /** With Metropolis moves the ladder only finds modes and checks, so its shares matter less. */
  private static final double METROPOLIS_IMBALANCE = 10;

  /** Given weights may be uneven on purpose, so only a starved node is a fault. */
  private static final double GIVEN_IMBALANCE = 100;

  /** The most that Δβ · sd(V) may be: between neighbouring nodes, and beyond the outermost. */
  private static final double WIDEST_GAP = 3;

  private static final double FURTHEST_REACH = 1;

  /** The barrier in kT, between two ranges of energy, that marks a first-order transition. */
  private static final double LOWEST_BARRIER = 3;

  /** Samples by Kish's count, below which a β counts as not covered. */
  private static final double FEWEST_SAMPLES = 50;

  private final RunState state;
  private final Experiment experiment;
  private final WeightLearning learning;
  private final Ladder ladder;
  private final Estimates estimates;
  private final double[] logWeights;
  private final double[] shares;

  LadderChecks(RunState state, Estimates estimates, double[] logWeights, double[] shares) {
    this.logWeights = logWeights;
    this.state = state;
    this.estimates = estimates;
    this.shares = shares;
    experiment = state.experiment();
    learning = experiment.method().learning();
    ladder = estimates.index().ladder();
  }

  Stream<Optional<Diagnostic>> all() {
    if (!experiment.isTempered()) {
      return Stream.empty();
    }
    // Cooling places nodes by their overlap itself, which sd(V) misjudges where V has heavy tails.
    boolean placed = experiment.placesNodes() && experiment.baoab().isEmpty();
    // Windows along the energy fill any gap between nodes.
    boolean bridged = experiment.along().filter(along -> along.includes(0)).isPresent();
    return Stream.concat(
        Stream.of(firstOrder(), unsettled().or(this::stillMoving), starved(), roundTrips()),
        placed || bridged ? Stream.empty() : Stream.of(sparse(), extrapolated()));
  }

  /** A gap does no harm if walkers cross it all the same, as through an exact node. */
  private Optional<Diagnostic> firstOrder() {
    SumIndex index = estimates.index();
    ConvergenceDiagnostics convergence = new ConvergenceDiagnostics(estimates);
    boolean crossed =
        state.hasCrossedLadder()
            && IntStream.range(index.reported(0), index.targets())
                .noneMatch(
                    target -> convergence.splitRHat(target, 0) > SamplingChecks.HIGHEST_R_HAT);
    if (crossed || experiment.along().isPresent()) {
      return Optional.empty();
    }
    return new DensityOfStates(estimates)
        .gap(Mixture.of(ladder, logWeights))
        .filter(gap -> gap.barrier() > LOWEST_BARRIER)
        .map(
            gap ->
                Diagnostic.of(Code.FIRST_ORDER, Cure.ALONG_ENERGY)
                    .with("low", gap.low())
                    .with("high", gap.high())
                    .with("barrier", gap.barrier()));
  }

  private Optional<Diagnostic> unsettled() {
    boolean given =
        learning instanceof WeightLearning.Fixed
            || (learning instanceof WeightLearning.ByRecurrence recurrence
                && recurrence.rate() == 0);
    IntToDoubleFunction imbalance =
        node -> {
          double shortfall = ladder.targetShare(node) / shares[node];
          return given ? shortfall : Math.max(shortfall, 1 / shortfall);
        };
    int worst = worstOf(ladder.size(), imbalance);
    Cure cure =
        given
            ? Cure.POOLED_LEARNING
            : unlessPooled(
                experiment.placesNodes() || experiment.baoab().isEmpty()
                    ? Cure.LONGER_WARM_UP
                    : Cure.RESTART_FROM_WEIGHTS);
    double allowed =
        given
            ? GIVEN_IMBALANCE
            : experiment.baoab().isPresent() ? LEARNED_IMBALANCE : METROPOLIS_IMBALANCE;
    return Diagnostic.of(Code.WEIGHTS_UNSETTLED, cure)
        .with("beta", ladder.nodes()[worst])
        .with("ratio", shares[worst] / ladder.targetShare(worst))
        .when(!(imbalance.applyAsDouble(worst) <= allowed));
  }

  /** Pooled learning is the first thing to try, where it is not yet in use. */
  private Cure unlessPooled(Cure ifPooled) {
    return learning instanceof WeightLearning.Pooled
        ? ifPooled.orMetropolis(experiment)
        : Cure.MORE_STEPS_OR_POOLED;
  }

  /** A stalled recurrence creeps from node to node, which can make the shares look even. */
  private Optional<Diagnostic> stillMoving() {
    SumTable history = state.tally().history;
    OptionalLong halfway =
        Arrays.stream(history.keys()).filter(step -> 2 * step <= state.productionSteps()).max();
    if (halfway.isEmpty()) {
      return Optional.empty();
    }
    ExactSums then = history.row(halfway.getAsLong());
    ExactSums now = state.tally().latest();
    DoubleSummaryStatistics moves =
        IntStream.range(0, ladder.size())
            .mapToDouble(node -> now.log(node) - then.log(node))
            .summaryStatistics();
    double movement = moves.getMax() - moves.getMin();
    return Diagnostic.of(Code.WEIGHTS_MOVING, Cure.MORE_STEPS_OR_POOLED)
        .with("movement", movement)
        .when(!(movement <= StrictMath.log(LEARNED_IMBALANCE)));
  }

  private Optional<Diagnostic> sparse() {
    double[] nodes = ladder.nodes();
    IntToDoubleFunction gap = i -> (nodes[i + 1] - nodes[i]) * Math.sqrt(spread(i) * spread(i + 1));
    int worst = worstOf(nodes.length - 1, gap);
    double widest = gap.applyAsDouble(worst);
    Cure more =
        ladder.betaMax() > 4 * ladder.betaMin() ? Cure.MORE_GEOMETRIC_NODES : Cure.MORE_NODES;
    return Diagnostic.of(
            Code.SPARSE_NODES, orAutomatic(nodes[worst] == 0 ? Cure.LOWER_LOWEST_BETA : more))
        .with("beta", List.of(nodes[worst], nodes[worst + 1]))
        .with("gap", widest)
        .with("nodes", Math.ceil(nodes.length * widest / 1.5))
        .when(widest > WIDEST_GAP);
  }

  private Cure orAutomatic(Cure byHand) {
    return experiment.baoab().isEmpty() ? Cure.AUTOMATIC_LADDER : byHand.orMetropolis(experiment);
  }

  private Optional<Diagnostic> extrapolated() {
    double[] nodes = ladder.nodes();
    return poorlyCovered(
        Diagnostic.of(Code.EXTRAPOLATED, orAutomatic(Cure.NODES_AT_ENDS)),
        target -> {
          double beta = estimates.index().beta(target);
          int node = ladder.nearest(beta);
          boolean beyond = beta < nodes[0] || beta > nodes[nodes.length - 1];
          double reach = Math.abs(beta - nodes[node]) * spread(node);
          return !(experiment.method() instanceof TemperingMethod.Continuous)
              && reach > (beyond ? FURTHEST_REACH : WIDEST_GAP / 2);
        });
  }

  private Optional<Diagnostic> starved() {
    return poorlyCovered(
        Diagnostic.of(Code.FEW_WEIGHTED_SAMPLES, unlessPooled(Cure.MORE_STEPS)),
        target -> !(estimates.weightedSamples(target) >= FEWEST_SAMPLES));
  }

  /** The hot end is checked whether or not it is reported, since log Z is measured from it. */
  private Optional<Diagnostic> poorlyCovered(Diagnostic fault, IntPredicate poor) {
    SumIndex index = estimates.index();
    List<Double> betas =
        IntStream.range(index.hotEnd(), index.targets())
            .filter(poor)
            .mapToObj(index::beta)
            .distinct()
            .toList();
    return (poor.test(index.hotEnd()) ? fault.with("hot_end", true) : fault)
        .with("beta", betas)
        .when(!betas.isEmpty());
  }

  private Optional<Diagnostic> roundTrips() {
    long trips = (long) state.tally().total(Tally.ROUND_TRIPS);
    return Diagnostic.of(Code.FEW_ROUND_TRIPS, Cure.LONGER_WALKERS.orMetropolis(experiment))
        .with("round_trips", trips)
        .with("walkers", experiment.walkers())
        .when(!state.hasCrossedLadder());
  }

  private double spread(int node) {
    return Math.sqrt(estimates.variance(node, 0).value());
  }

  private static int worstOf(int count, IntToDoubleFunction badness) {
    return IntStream.range(0, count)
        .boxed()
        .max(Comparator.comparingDouble(badness::applyAsDouble))
        .orElseThrow();
  }
}
