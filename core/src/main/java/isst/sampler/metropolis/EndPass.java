package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.Gaussian;
import isst.fitting.GaussianFit;
import isst.fitting.Gaussians;
import java.util.List;
import java.util.Optional;

/** A pass that samples one end of a large model's ladder alone, in the coordinates of a fit. */
final class EndPass {
  private static final int MAX_DRAWS = 2_000;
  private static final int MIN_DRAWS = 4 * Starts.WALKERS;

  /** The limit on the values in all the draws of a pass, because they are sent to the driver. */
  private static final int MAX_NUMBERS = 3_000_000;

  /** The share of the path, beside which the ladder's node is never chosen. */
  private static final double WHOLE_SHARE = 1e30;

  private EndPass() {}

  /** Returns how many draws a pass keeps. */
  static int draws(int dimension) {
    return Math.max(MIN_DRAWS, Math.min(MAX_DRAWS, MAX_NUMBERS / (3 * dimension)));
  }

  /** Returns an end's Gaussians so far. The hot end begins with those of the cold. */
  static List<Gaussian> fits(Tuning tuning, End end) {
    SampledDensity density = tuning.density();
    return density
        .exact(density.path(end).isPresent() ? end : End.COLD)
        .orElseThrow()
        .gaussians()
        .modes();
  }

  /** The end is sampled as the cold end of a ladder of one node, whose path has only t = 1. */
  private static SampledDensity alone(double beta, List<Gaussian> fits) {
    return SampledDensity.at(beta)
        .withPath(
            new ExactTerm(End.COLD, Optional.of(Gaussians.of(fits)), 0, 0),
            new PathTerm(End.COLD, fits.stream().map(mode -> new double[1]).toList(), WHOLE_SHARE));
  }

  static BatchSampler open(
      Pass pass,
      End end,
      List<Gaussian> fits,
      StepTuning stepTuning,
      WalkerLanes walkers,
      Tally tally) {
    Tuning tuning = pass.tuning();
    Tuning sampled =
        tuning
            .with(alone(tuning.density().betaAt(end), fits))
            .with(tuning.get(Proposals.class).select(0))
            .with(PathSteps.START.with(End.COLD, tuning.get(PathSteps.class).at(end)));
    Experiment experiment = pass.experiment();
    DrawSchedule schedule =
        DrawSchedule.of(
            draws(experiment.model().dimension()), Starts.count(experiment), pass.steps());
    return new MetropolisSampler(pass.with(sampled), stepTuning, schedule, walkers, tally);
  }

  /** Returns the tuning with a path from each mode's new fit, and with steps that suit the best. */
  static Tuning learn(
      Pass pass, End end, List<Gaussian> fits, List<List<Draw>> draws, Tally tally) {
    Tuning tuning = pass.tuning();
    PathSteps steps = tuning.get(PathSteps.class);
    int node = alone(tuning.density().betaAt(end), fits).firstPathNode(End.COLD);
    double length = PathSteps.adapted(steps.at(end), tally, node).length();
    return PriorReach.follow(pass.experiment(), tuning, draws.get(0))
        .with(PathWeights.first(tuning.density(), end, fits, draws))
        .with(
            steps.with(
                end,
                new PathSteps.Step(
                    length, GaussianFit.widestDeviation(fits.get(0), draws.get(0)))));
  }
}
