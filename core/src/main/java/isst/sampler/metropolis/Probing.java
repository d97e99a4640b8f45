package isst.sampler.metropolis;

import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.PriorReach;
import isst.experiment.SamplingPhase;
import isst.fitting.Elimination;
import isst.model.Batch;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds which coordinates meet in a term of the energy. Each is nudged once, and its neighbours are
 * those whose gradients change at all. That needs no formula, so it serves any kind of model.
 */
record Probing() implements SamplingPhase {
  private static final String NEIGHBOURS = "neighbours";

  /** A nudge is this fraction of a coordinate's size, or of 1 if that is larger. */
  private static final double NUDGE = 1e-4;

  @Override
  public String name() {
    return "probing";
  }

  @Override
  public long steps(Pass pass) {
    return 1L + (pass.experiment().model().dimension() - 1) / pass.experiment().walkers();
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    PriorReach.extend(walkers.evaluator, pass.tuning());
    return new Prober(pass, walkers, tally, new Batch(walkers.batch.dimension));
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Map<Integer, int[]> coupled = new TreeMap<>();
    tally
        .points(NEIGHBOURS)
        .forEach(
            (k, others) ->
                coupled.put(
                    k.intValue(), Arrays.stream(others).mapToInt(other -> (int) other).toArray()));
    return Adaptation.done(
        pass.tuning().with(pass.tuning().get(PathState.class).with(Elimination.of(coupled))));
  }

  /** Walkers stay where they are. In each step, each tries one coordinate in a second batch. */
  private record Prober(Pass pass, WalkerLanes walkers, Tally tally, Batch nudged)
      implements BatchSampler {
    @Override
    public List<LaneArray> freshMemory() {
      return List.of();
    }

    @Override
    public void begin(long stepsMade) {
      if (stepsMade == 0) {
        pass.tuning().get(Positions.class).place(walkers);
      }
      walkers.evaluator.evaluate(walkers.batch);
      nudged.walkers = walkers.batch.walkers;
    }

    @Override
    public void step(long step) {
      nudged.take(walkers.batch);
      int first = (int) ((step - 1) * pass.experiment().walkers()) + walkers.first();
      int lanes = Math.min(nudged.walkers, nudged.dimension - first);
      for (int lane = 0; lane < lanes; lane++) {
        int at = Lanes.at(first + lane, lane);
        nudged.position[at] += NUDGE * Math.max(1, Math.abs(nudged.position[at]));
      }
      walkers.evaluator.evaluate(nudged);
      for (int lane = 0; lane < lanes; lane++) {
        double[] changed = changed(lane);
        if (changed.length <= Elimination.MAX_PARENTS + 1) {
          tally.points(NEIGHBOURS).put(first + lane, changed);
        }
      }
    }

    private double[] changed(int lane) {
      Batch still = walkers.batch;
      return IntStream.range(0, nudged.dimension)
          .filter(
              k -> {
                int at = Lanes.at(k, lane);
                return nudged.gradient[at] != still.gradient[at]
                    || nudged.untemperedGradient[at] != still.untemperedGradient[at];
              })
          .asDoubleStream()
          .toArray();
    }

    /** Nothing is learned from this phase's samples. */
    @Override
    public void weigh(LaneArray sample) {
      sample.fill(0);
    }

    @Override
    public void endStep(long step) {}
  }
}
