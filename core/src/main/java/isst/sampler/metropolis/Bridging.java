package isst.sampler.metropolis;

import isst.density.End;
import isst.density.PathTerm;
import isst.density.PooledLearning;
import isst.density.SampledDensity;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.experiment.Tuning;
import isst.fitting.Matrices;
import isst.search.FittedModes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Samples all the nodes of a density with paths, as production will, and after each pass improves
 * the weights and the steps. Passes repeat until the shares are near their targets.
 */
record Bridging() implements SamplingPhase {
  private static final int UNITS = 4;
  private static final int MIN_PASSES = 2;
  private static final int MAX_PASSES = 8;

  /** Shares within this factor of their targets cost little. */
  private static final double SETTLED = 3;

  @Override
  public String name() {
    return "bridging";
  }

  @Override
  public long steps(Pass pass) {
    return Math.round(
        UNITS * MetropolisPasses.unit(pass.experiment()) * StrictMath.pow(1.5, pass.number()));
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    if (pass.number() == 0) {
      FittedModes.measure(pass, tally);
    }
    return new MetropolisSampler(
        pass, StepTuning.BETWEEN_PASSES, DrawSchedule.NEVER, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    SampledDensity sampled = tuning.density();
    SampledDensity density = sampled;
    PathSteps steps = tuning.get(PathSteps.class);
    double imbalance = 0;
    for (PathTerm path : sampled.paths()) {
      End end = path.end();
      List<double[]> excess = PathWeights.logExcess(path, tally);
      List<double[]> logZ =
          IntStream.range(0, excess.size())
              .mapToObj(k -> Matrices.plus(path.logZ().get(k), 1, excess.get(k)))
              .toList();
      density =
          PathWeights.with(
              density,
              sampled.exact(end).orElseThrow().gaussians().modes(),
              new PathTerm(end, logZ, path.share()));
      steps =
          steps.with(
              end,
              PathSteps.adapted(
                  steps.at(end), tally, sampled.firstPathNode(end) + path.size() - 1));
      imbalance =
          Math.max(
              imbalance,
              excess.stream().flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow());
    }
    if (Paths.keepsInnerNodes(pass)) {
      density = density.withLadder(tuning.ladder(), Refining.betterWeights(pass, tally, estimates));
    }
    if (Paths.needsInnerNodes(pass)) {
      imbalance =
          Math.max(
              imbalance,
              PooledLearning.imbalance(
                  tuning.ladder(), tuning.logWeights(), estimates.logZAtNodes()));
    }
    int passes = pass.number() + 1;
    return new Adaptation(
        tuning
            .with(Paths.inBalance(pass, density))
            .with(steps)
            .with(tuning.get(Proposals.class).adapted(0, tally))
            .with(Positions.NONE),
        passes < MIN_PASSES || (passes < MAX_PASSES && !(imbalance < StrictMath.log(SETTLED))));
  }
}
