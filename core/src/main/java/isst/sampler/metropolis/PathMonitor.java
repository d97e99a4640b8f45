package isst.sampler.metropolis;

import isst.density.End;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.ensemble.Tally;
import isst.estimate.ExactSums;
import isst.simd.LaneArray;
import java.util.stream.IntStream;

/** Counts walkers' crossings of one path, and in the warm-up its nodes' shares. Not thread-safe. */
final class PathMonitor {
  /** The table with a row for each mode: how often a walker has gone from t = 0 to each end. */
  private static final Tally.Statistic CROSSINGS =
      new Tally.Statistic("path crossings", End.values().length);

  /** By lane: 1 if the walker has been at the exact node since it was last at t = 1. */
  final LaneArray crossing = new LaneArray(1);

  private final StepState state;
  private final PathTerm path;
  private final int exactNode;
  private final int firstNode;
  private final Tally.Statistic shares;

  PathMonitor(StepState state, PathTerm path) {
    this.state = state;
    this.path = path;
    SampledDensity density = state.pass.tuning().density();
    exactNode = density.exactNode(path.end());
    firstNode = density.firstPathNode(path.end());
    shares = statistic(path);
  }

  /**
   * The table with a row for each mode: the summed shares of the exact node, and then of the
   * others.
   */
  private static Tally.Statistic statistic(PathTerm path) {
    return new Tally.Statistic("path shares " + path.end().ordinal(), 1 + path.size());
  }

  /** Notes where the walkers are at the end of a step. */
  void look() {
    for (int lane = 0; lane < state.current.batch.walkers; lane++) {
      int mode = state.current.gaussians(path.end()).owner(lane);
      if (state.node(lane) == exactNode) {
        crossing.values[lane] = 1;
      } else if (state.node(lane) == firstNode + path.size() - 1 && crossing.values[lane] == 1) {
        crossing.values[lane] = 0;
        state.tally.sums(CROSSINGS).row(mode).add(path.end().ordinal(), 1);
      }
      if (state.stepTuning == StepTuning.BETWEEN_PASSES) {
        ExactSums sums = state.tally.sums(shares).row(mode);
        sums.add(0, state.current.share(exactNode, lane));
        for (int node = 0; node < path.size(); node++) {
          sums.add(1 + node, state.current.share(firstNode + node, lane));
        }
      }
    }
  }

  static long crossings(Tally tally, End end, int mode) {
    return (long) tally.find(CROSSINGS).value(mode, end.ordinal());
  }

  /** Returns the summed shares within a mode: the exact node's first. */
  static double[] shares(Tally tally, PathTerm path, int mode) {
    return IntStream.rangeClosed(0, path.size())
        .mapToDouble(i -> tally.find(statistic(path)).value(mode, i))
        .toArray();
  }
}
