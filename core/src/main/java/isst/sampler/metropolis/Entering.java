package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.Ladder;
import isst.ensemble.FiniteDraws;
import isst.ensemble.Tally;
import isst.ensemble.Walker;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.ScaleFit;
import isst.fitting.Scales;
import isst.fitting.WeightedDraws;
import isst.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Starts the ladder again where cooling cannot leave the hot end by overlap. That happens when the
 * likelihood is zero on nearly all of the prior, or the prior is tens of orders of magnitude wider
 * than the posterior. The second node is put at a small fixed β. Walkers start there from the best
 * points known, and settle as they did at the hot end. The exact terms then give log Z, for which
 * no walker need cross the gap.
 */
final class Entering {
  /** The second node's β, as a fraction of the coldest. */
  private static final double ENTRY = 1e-6;

  /** Cooling from below this fraction of the coldest β would take hundreds of nodes. */
  private static final double HOTTEST_USABLE = 1e-24;

  /** With fewer effective draws than this, the second node's scales cannot be fitted. */
  private static final double MIN_DRAWS = 30;

  /** A constant energy above this is a penalty that stands for a likelihood of zero. */
  private static final double PENALTY = 1e8;

  private static final int MAX_PASSES = 12;

  private Entering() {}

  /** Whether the draws of the hot end are no guide to a next node. */
  static boolean isNeeded(Experiment experiment, Ladder hot, List<Draw> draws) {
    if (hot.coldest() > 0 || experiment.ladder().coldest() == 0) {
      return false;
    }
    List<Draw> possible = possible(draws);
    boolean penalised = possible.size() < draws.size();
    if (possible.isEmpty() || (penalised && possible.size() < MIN_DRAWS)) {
      return true;
    }
    return Cooling.nextBeta(experiment, hot, draws)
        < HOTTEST_USABLE * experiment.ladder().coldest();
  }

  /** Returns the draws at which the likelihood is neither zero nor a constant penalty. */
  private static List<Draw> possible(List<Draw> draws) {
    double highest = draws.stream().mapToDouble(Draw::energy).max().orElseThrow();
    long tied = draws.stream().filter(draw -> draw.energy() == highest).count();
    boolean isPenalty =
        highest == Model.FORBIDDEN || (highest > PENALTY && 2 * tied > draws.size());
    return draws.stream().filter(draw -> !isPenalty || draw.energy() < highest).toList();
  }

  /** Returns the tuning with the second node, whose weight and scales are yet to be learned. */
  static Tuning begin(Experiment experiment, Tuning tuning, List<Draw> draws) {
    double beta = Math.min(ENTRY * experiment.ladder().coldest(), Cooling.furthest(experiment, 0));
    Ladder ladder = tuning.ladder().withNodes(0, beta);
    Proposals proposals = tuning.get(Proposals.class);
    // The prior's own axes are dropped, since rounding in them could hide a narrow direction.
    double[] wide = proposals.scales().deviations(0);
    double[] narrow = experiment.model().mobilities();
    Scales scales = new Scales(Scales.of(wide).basis(), List.of(wide, narrow));
    double step = proposals.steps()[0];
    return tuning
        .withLadder(ladder, ladder.normalise(new double[2]))
        .with(new Proposals(scales, new double[] {step, step}))
        .with(new Positions(starts(experiment, beta, draws), List.of(draws.get(0).position())));
  }

  /**
   * Returns the walkers' own starts, the best draws, and the origin in turn. The origin is the
   * middle of a bounded coordinate, and 1 for a positive one.
   */
  private static List<double[]> starts(Experiment experiment, double beta, List<Draw> draws) {
    Model model = experiment.model();
    int count = Positions.count(experiment);
    List<Draw> possible = possible(draws);
    List<double[]> best =
        possible.isEmpty() ? List.of() : WeightedDraws.at(beta, possible).resample(count);
    return IntStream.range(0, count)
        .mapToObj(
            id -> {
              if (id % 4 == 3) {
                return new double[model.dimension()];
              }
              return id % 2 == 1 && !best.isEmpty()
                  ? best.get(id)
                  : Walker.start(model, experiment.seed(), id).position();
            })
        .toList();
  }

  /** Learns from a pass at the second node, and ends when its walkers have settled. */
  static Adaptation learn(Pass pass, Tally tally) {
    Experiment experiment = pass.experiment();
    Tuning tuning = pass.tuning();
    List<Draw> arrived = arrived(tuning.ladder().coldest(), MetropolisPasses.draws(tally));
    WeightedDraws sample = WeightedDraws.at(tuning.ladder().coldest(), arrived);
    Proposals proposals = tuning.get(Proposals.class);
    Scales extended = ScaleFit.extend(proposals.scales(), sample);
    Tuning learned =
        PriorReach.follow(experiment, tuning, arrived)
            .with(new Proposals(extended.select(IntStream.of(0, 2)), proposals.steps()))
            .with(
                new Positions(
                    sample.resample(Positions.count(experiment)),
                    tuning.get(Positions.class).byNode()));
    boolean settled =
        arrived.size() == MetropolisPasses.draws(tally).size()
            && ScaleFit.largestChange(extended.select(IntStream.of(1, 2))) < Settling.SETTLED;
    if (!settled && pass.number() < MAX_PASSES) {
      return Adaptation.again(learned);
    }
    double hotLogZ = tuning.density().exact(End.HOT).map(ExactTerm::logZ).orElse(0.0);
    double[] logWeights = {-hotLogZ, -gaussianLogZ(sample, extended)};
    return Adaptation.done(
        learned.withLadder(tuning.ladder(), tuning.ladder().normalise(logWeights)));
  }

  /** Drops the draws of walkers that are still far above the best, by their tempered energy. */
  private static List<Draw> arrived(double beta, List<Draw> draws) {
    List<Draw> finite =
        FiniteDraws.require(draws.stream().filter(d -> d.energy() != Model.FORBIDDEN).toList());
    double lowest = finite.stream().mapToDouble(Draw::energy).min().orElseThrow();
    double allowed = (50 + 5.0 * draws.get(0).position().length) / beta;
    return finite.stream().filter(draw -> draw.energy() - lowest <= allowed).toList();
  }

  /**
   * Estimates log Z as the mean log density plus the entropy of a Gaussian of the draws' spread.
   */
  private static double gaussianLogZ(WeightedDraws sample, Scales scales) {
    double logDensity =
        sample.draws().stream()
            .mapToDouble(d -> d.logTarget(sample.beta()))
            .average()
            .orElseThrow();
    return logDensity
        + Arrays.stream(scales.deviations(scales.coldest()))
            .map(sd -> StrictMath.log(sd * Math.sqrt(2 * Math.PI * Math.E)))
            .sum();
  }
}
