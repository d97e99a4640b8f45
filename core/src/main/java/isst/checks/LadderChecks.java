package isst.checks;

import isst.density.Ladder;
import isst.density.Mixture;
import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Scope;
import isst.estimate.ConvergenceDiagnostics;
import isst.estimate.DensityOfStates;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.estimate.SumIndex;
import isst.estimate.SumTable;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import isst.experiment.Weights;
import isst.settings.TemperingMethod;
import isst.settings.WeightLearning;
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
public final class LadderChecks {
  /** How far the learned weights may move in the second half of a run, as a factor. */
  private static final double MAX_MOVEMENT = 3;

  /**
   * User-given weights may be uneven on purpose, so warn only if a share is this many times too
   * small.
   */
  private static final double GIVEN_IMBALANCE = 100;

  /** The most that Δβ · sd(V) may be between neighbouring nodes. */
  private static final double MAX_GAP = 3;

  /** The most that Δβ · sd(V) may be from the outermost node to a β beyond it. */
  private static final double MAX_EXTRAPOLATION = 1;

  /** The barrier in kT, between two ranges of energy, that marks a first-order transition. */
  private static final double MIN_BARRIER = 3;

  /** A β is poorly covered if Kish's effective number of samples there is below this. */
  private static final double MIN_SAMPLES = 50;

  private final Progress progress;
  private final Experiment experiment;
  private final WeightLearning learning;
  private final Ladder ladder;
  private final Estimates estimates;
  private final double[] logWeights;
  private final double[] shares;
  private final Bearing bearing;

  /** Prepares to check a run. */
  public LadderChecks(Progress progress) {
    this.progress = progress;
    estimates = progress.estimates();
    Weights weights = Weights.of(progress);
    logWeights = weights.logWeights();
    shares = weights.shares();
    experiment = progress.experiment();
    bearing = new Bearing(progress);
    learning = experiment.method().learning();
    ladder = estimates.index().ladder();
  }

  /**
   * Checks that walkers cover the whole ladder.
   *
   * @param imbalance the factor by which a node's share may miss its target, under learned weights
   */
  public Stream<Optional<Diagnostic>> coverage(double imbalance) {
    return experiment.isTempered()
        ? Stream.of(
            ofLadder(firstOrder()),
            ofLadder(unsettled(imbalance).or(this::stillMoving)),
            starved(),
            ofLadder(roundTrips()))
        : Stream.empty();
  }

  /** Checks that the nodes are close enough. Windows along the energy fill any gap between them. */
  public Stream<Optional<Diagnostic>> spacing() {
    boolean bridged = experiment.along().filter(along -> along.includes(0)).isPresent();
    return experiment.isTempered() && !bridged
        ? Stream.of(ofLadder(sparse()), extrapolated())
        : Stream.empty();
  }

  private Optional<Diagnostic> ofLadder(Optional<Diagnostic> found) {
    return found.map(fault -> fault.on(bearing.ofLadder()));
  }

  /**
   * Warns of a gap in the sampled energies, unless walkers cross it anyway, as through an exact
   * node.
   */
  private Optional<Diagnostic> firstOrder() {
    SumIndex index = estimates.index();
    ConvergenceDiagnostics convergence = new ConvergenceDiagnostics(estimates);
    boolean crossed =
        progress.hasCrossedLadder()
            && progress
                .targetsFrom(index.reported(0))
                .noneMatch(target -> convergence.splitRHat(target, 0) > SamplingChecks.MAX_R_HAT);
    if (crossed || experiment.along().isPresent()) {
      return Optional.empty();
    }
    return new DensityOfStates(estimates)
        .gap(Mixture.of(ladder, logWeights))
        .filter(gap -> gap.barrier() > MIN_BARRIER)
        .map(
            gap ->
                Diagnostic.of(Code.FIRST_ORDER, Cure.ALONG_ENERGY)
                    .with("low", gap.low())
                    .with("high", gap.high())
                    .with("barrier", gap.barrier()));
  }

  private Optional<Diagnostic> unsettled(double learnedImbalance) {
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
    Cure[] cures =
        given
            ? new Cure[] {Cure.POOLED_LEARNING}
            : unlessPooled(
                experiment.placesNodes() ? Cure.LONGER_WARM_UP : Cure.RESTART_FROM_WEIGHTS);
    double allowed = given ? GIVEN_IMBALANCE : learnedImbalance;
    return Diagnostic.of(Code.WEIGHTS_UNSETTLED, cures)
        .with("beta", ladder.nodes()[worst])
        .with("ratio", shares[worst] / ladder.targetShare(worst))
        .when(!(imbalance.applyAsDouble(worst) <= allowed));
  }

  /**
   * Returns {@code ifPooled} if learning is already pooled, and otherwise advises pooled learning.
   */
  private Cure[] unlessPooled(Cure ifPooled) {
    return learning instanceof WeightLearning.Pooled
        ? new Cure[] {ifPooled}
        : new Cure[] {Cure.POOLED_LEARNING, Cure.MORE_STEPS};
  }

  /**
   * Warns if per-walker weights still move. A stalled recurrence drifts slowly from node to node,
   * which can make the shares look even.
   */
  private Optional<Diagnostic> stillMoving() {
    SumTable history = progress.tally().history;
    OptionalLong halfway =
        Arrays.stream(history.keys()).filter(step -> 2 * step <= progress.steps()).max();
    if (halfway.isEmpty()) {
      return Optional.empty();
    }
    ExactSums then = history.row(halfway.getAsLong());
    ExactSums now = progress.tally().latest();
    DoubleSummaryStatistics moves =
        IntStream.range(0, ladder.size())
            .mapToDouble(node -> now.log(node) - then.log(node))
            .summaryStatistics();
    double movement = moves.getMax() - moves.getMin();
    return Diagnostic.of(Code.WEIGHTS_MOVING, Cure.POOLED_LEARNING, Cure.MORE_STEPS)
        .with("movement", movement)
        .when(!(movement <= StrictMath.log(MAX_MOVEMENT)));
  }

  private Optional<Diagnostic> sparse() {
    double[] nodes = ladder.nodes();
    IntToDoubleFunction gap = i -> (nodes[i + 1] - nodes[i]) * Math.sqrt(spread(i) * spread(i + 1));
    int worst = worstOf(nodes.length - 1, gap);
    double widest = gap.applyAsDouble(worst);
    Cure more =
        ladder.betaMax() > 4 * ladder.betaMin() ? Cure.MORE_GEOMETRIC_NODES : Cure.MORE_NODES;
    return Diagnostic.of(Code.SPARSE_NODES, nodes[worst] == 0 ? Cure.LOWER_LOWEST_BETA : more)
        .with("beta", List.of(nodes[worst], nodes[worst + 1]))
        .with("gap", widest)
        .with("nodes", Math.ceil(nodes.length * widest / 1.5))
        .when(widest > MAX_GAP);
  }

  private Optional<Diagnostic> extrapolated() {
    double[] nodes = ladder.nodes();
    return poorlyCovered(
        Diagnostic.of(Code.EXTRAPOLATED, Cure.NODES_AT_ENDS),
        target -> {
          double beta = estimates.index().beta(target);
          int node = ladder.nearest(beta);
          boolean beyond = beta < nodes[0] || beta > nodes[nodes.length - 1];
          double reach = Math.abs(beta - nodes[node]) * spread(node);
          return !(experiment.method() instanceof TemperingMethod.Continuous)
              && reach > (beyond ? MAX_EXTRAPOLATION : MAX_GAP / 2);
        });
  }

  private Optional<Diagnostic> starved() {
    return poorlyCovered(
        Diagnostic.of(Code.FEW_WEIGHTED_SAMPLES, unlessPooled(Cure.MORE_STEPS)),
        target -> !(estimates.weightedSamples(target) >= MIN_SAMPLES));
  }

  /**
   * Warns of the β that fail a test. The hot end is always tested, since log Z is measured from it.
   */
  private Optional<Diagnostic> poorlyCovered(Diagnostic fault, IntPredicate poor) {
    SumIndex index = estimates.index();
    List<Integer> targets = progress.targetsFrom(index.hotEnd()).filter(poor).boxed().toList();
    List<Double> betas = targets.stream().map(index::beta).distinct().toList();
    return (targets.contains(index.hotEnd()) ? fault.with("hot_end", true) : fault)
        .with("beta", betas)
        .on(
            Scope.union(
                betas.stream()
                    .map(
                        beta ->
                            beta == ladder.betaMin()
                                ? bearing.ofEnergiesAt(beta)
                                : bearing.at(beta))))
        .when(!betas.isEmpty());
  }

  private Optional<Diagnostic> roundTrips() {

    return Diagnostic.of(Code.FEW_ROUND_TRIPS, Cure.LONGER_WALKERS)
        .with("round_trips", progress.tally().roundTrips())
        .with("walkers", experiment.walkers())
        .when(!progress.hasCrossedLadder());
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
