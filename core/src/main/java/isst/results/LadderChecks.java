package isst.results;

import isst.ensemble.Progress;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.estimate.Layout;
import isst.estimate.SumTable;
import isst.input.Text;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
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

/** Warnings about the nodes and their weights. */
final class LadderChecks {
  /** How far a node's share may be from its target, as a factor, under learned weights. */
  private static final double LEARNED_IMBALANCE = 3;

  /** Given weights may be uneven on purpose, so only a starved node is a fault. */
  private static final double GIVEN_IMBALANCE = 100;

  /** The most that Δβ · sd(V) may be: between neighbouring nodes, and beyond the outermost. */
  private static final double WIDEST_GAP = 3;

  private static final double FURTHEST_REACH = 1;

  /** Samples by Kish's count, below which a β counts as not covered. */
  private static final double FEWEST_SAMPLES = 50;

  private final Progress progress;
  private final Scheme scheme;
  private final Ladder ladder;
  private final Estimates estimates;
  private final double[] shares;
  private final Places places;

  LadderChecks(Progress progress, Estimates estimates, double[] shares) {
    this.progress = progress;
    this.estimates = estimates;
    this.shares = shares;
    scheme = progress.experiment().scheme();
    ladder = scheme.ladder();
    places = new Places(progress.experiment().model().units());
  }

  List<String> warnings() {
    if (scheme.method() == Scheme.Method.NONE) {
      return List.of();
    }
    return Stream.of(
            unsettled().or(this::stillMoving), sparse(), extrapolated(), starved(), roundTrips())
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<String> unsettled() {
    boolean given = scheme.learning() == Scheme.Learning.NONE || Double.isInfinite(scheme.tau());
    IntToDoubleFunction imbalance =
        node -> {
          double shortfall = ladder.targetShare(node) / shares[node];
          return given ? shortfall : Math.max(shortfall, 1 / shortfall);
        };
    int worst = worstOf(ladder.size(), imbalance);
    if (imbalance.applyAsDouble(worst) <= (given ? GIVEN_IMBALANCE : LEARNED_IMBALANCE)) {
      return Optional.empty();
    }
    String cure =
        scheme.learning() == Scheme.Learning.POOLED
            ? "Raise run.warm-up and run.steps, or run again with tempering.weights set to this"
                + " run's weights.csv and tempering.learning = pooled."
            : "Use tempering.learning = pooled" + (given ? "." : ", or raise run.steps.");
    return Optional.of(
        "The weights have not settled: the node at %s has %s times its target share of the samples. %s"
            .formatted(
                places.of(ladder.nodes()[worst]),
                Text.round(shares[worst] / ladder.targetShare(worst), 2),
                cure));
  }

  /** A stalled recurrence creeps from node to node, which can make the shares look even. */
  private Optional<String> stillMoving() {
    SumTable history = progress.tally().history;
    OptionalLong halfway =
        Arrays.stream(history.keys()).filter(step -> 2 * step <= progress.productionSteps()).max();
    if (halfway.isEmpty()) {
      return Optional.empty();
    }
    ExactSums then = history.row(halfway.getAsLong());
    ExactSums now = progress.tally().latest();
    DoubleSummaryStatistics moves =
        IntStream.range(0, ladder.size())
            .mapToDouble(node -> now.log(node) - then.log(node))
            .summaryStatistics();
    double spread = moves.getMax() - moves.getMin();
    if (spread <= StrictMath.log(LEARNED_IMBALANCE)) {
      return Optional.empty();
    }
    return Optional.of(
        "The weights have not settled: their logarithms moved by %s in the second half of the run. Use tempering.learning = pooled, or raise run.steps."
            .formatted(Text.round(spread, 2)));
  }

  private Optional<String> sparse() {
    double[] nodes = ladder.nodes();
    IntToDoubleFunction gap = i -> (nodes[i + 1] - nodes[i]) * Math.sqrt(spread(i) * spread(i + 1));
    int worst = worstOf(nodes.length - 1, gap);
    double widest = gap.applyAsDouble(worst);
    if (!(widest > WIDEST_GAP)) {
      return Optional.empty();
    }
    String cure =
        nodes[worst] == 0
            ? "Lower tempering.lowest-beta, on a geometric ladder"
            : "Raise tempering.nodes to about "
                + Text.round(Math.ceil(nodes.length * widest / 1.5), 2)
                + (isWide() ? ", on tempering.ladder = geometric" : "");
    return Optional.of(
        "The nodes are too sparse: the energies at %s and at %s lie %s standard deviations apart. %s."
            .formatted(
                places.of(nodes[worst]), places.of(nodes[worst + 1]), Text.round(widest, 2), cure));
  }

  private boolean isWide() {
    return ladder.betaMax() > 4 * ladder.betaMin();
  }

  private Optional<String> extrapolated() {
    double[] nodes = ladder.nodes();
    return poorlyCovered(
        target -> {
          double beta = estimates.layout().beta(target);
          int node = ladder.nearest(beta);
          boolean beyond = beta < nodes[0] || beta > nodes[nodes.length - 1];
          double reach = Math.abs(beta - nodes[node]) * spread(node);
          return scheme.method() != Scheme.Method.CONTINUOUS_ST
              && reach > (beyond ? FURTHEST_REACH : WIDEST_GAP / 2);
        },
        "no node is near enough. Use tempering.ladder = geometric, which includes both ends, or"
            + " raise tempering.nodes.");
  }

  private Optional<String> starved() {
    return poorlyCovered(
        target -> !(estimates.weightedSamples(target) >= FEWEST_SAMPLES),
        "a handful of samples carry all the weight. Raise run.steps"
            + (scheme.learning() == Scheme.Learning.POOLED
                ? "."
                : ", or use tempering.learning = pooled."));
  }

  /** The hot end is checked whether or not it is reported, since log Z is measured from it. */
  private Optional<String> poorlyCovered(IntPredicate poor, String reason) {
    Layout layout = estimates.layout();
    List<Double> betas =
        IntStream.range(layout.hotEnd(), layout.targets())
            .filter(poor)
            .mapToObj(layout::beta)
            .distinct()
            .toList();
    if (betas.isEmpty()) {
      return Optional.empty();
    }
    String spoiled =
        poor.test(layout.hotEnd()) ? "the results there and every log Z" : "the results there";
    return Optional.of(
        "The run covers %s poorly, so %s may be wrong by more than their errors: %s"
            .formatted(places.of(betas), spoiled, reason));
  }

  private Optional<String> roundTrips() {
    long trips = (long) progress.tally().total(Tally.ROUND_TRIPS);
    int walkers = progress.experiment().walkers();
    if (trips >= walkers) {
      return Optional.empty();
    }
    return Optional.of(
        ("The walkers made %s between the hot and cold ends, so they may not have crossed the"
                + " barriers. Raise run.steps, with fewer walkers if need be.")
            .formatted(
                trips == 0
                    ? "no round trips"
                    : "fewer round trips than one each (" + trips + " among " + walkers + ")"));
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
