package isst.sampler.langevin.tempering;

import isst.simd.LaneArray;
import java.util.List;
import java.util.Optional;

/** The weights of simulated tempering, which may differ from walker to walker. */
public interface LevelWeights {
  /** Returns log(ω_{level+1} / ω_level) for a walker. */
  double logRatio(int lane, int level);

  /** Records a walker's energy at its current level, for weights that learn from it. */
  default void record(int lane, int level, double energy) {}

  /** The lane arrays that hold what has been recorded; all zero at first. */
  default List<LaneArray> memory() {
    return List.of();
  }

  /**
   * Returns the fraction of its time that a walker has spent at each level, if that is recorded.
   */
  default Optional<double[]> shares(int lane) {
    return Optional.empty();
  }

  /** Returns weights that never change. */
  static LevelWeights frozen(double[] logWeights) {
    return (lane, level) -> logWeights[level + 1] - logWeights[level];
  }
}
