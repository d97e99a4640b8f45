package isst.sampler.langevin.tempering;

import isst.density.Ladder;
import isst.simd.LaneArray;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The weights of Nguyen and others: the trapezoid rule on d log ω/dβ = ⟨V⟩, from each walker's
 * running mean energy at each level. A level not yet visited borrows its neighbour's mean.
 */
public final class NguyenWeights implements LevelWeights {
  private final double[] nodes;
  private final LaneArray means;
  private final LaneArray visits;

  /** Creates the weights of one batch, whose walkers start at the hottest level. */
  public NguyenWeights(Ladder ladder) {
    nodes = ladder.nodes();
    means = new LaneArray(nodes.length);
    visits = new LaneArray(nodes.length);
  }

  @Override
  public double logRatio(int lane, int level) {
    return (nodes[level + 1] - nodes[level])
        * 0.5
        * (means.get(level, lane) + means.get(level + 1, lane));
  }

  @Override
  public void record(int lane, int level, double energy) {
    double count = visits.get(level, lane) + 1;
    double mean = means.get(level, lane) + (energy - means.get(level, lane)) / count;
    visits.set(level, lane, count);
    means.set(level, lane, mean);
    // Walkers move one level at a time, so the unvisited levels are the coldest ones.
    for (int next = level + 1; next < nodes.length && visits.get(next, lane) == 0; next++) {
      means.set(next, lane, mean);
    }
  }

  @Override
  public List<LaneArray> memory() {
    return List.of(means, visits);
  }

  @Override
  public Optional<double[]> shares(int lane) {
    double[] counts = visits.lane(lane);
    double total = Arrays.stream(counts).sum();
    return Optional.of(Arrays.stream(counts).map(count -> count / total).toArray());
  }
}
