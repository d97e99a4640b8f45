package isst.tempering;

import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The weights of Nguyen and others: the trapezoid rule on d log ω/dβ = ⟨V⟩, from each walker's
 * running mean energy at each level. A level not yet visited borrows its neighbour's mean.
 */
public final class NguyenWeights implements LevelWeights {
  private final double[] nodes;
  private final double[] means;
  private final double[] visits;

  /** Creates the weights of one batch, whose walkers start at the hottest level. */
  public NguyenWeights(Ladder ladder) {
    nodes = ladder.nodes();
    means = Lanes.rows(nodes.length);
    visits = Lanes.rows(nodes.length);
  }

  @Override
  public double logRatio(int lane, int level) {
    int at = level * Lanes.COUNT + lane;
    return (nodes[level + 1] - nodes[level]) * 0.5 * (means[at] + means[at + Lanes.COUNT]);
  }

  @Override
  public void record(int lane, int level, double energy) {
    int at = level * Lanes.COUNT + lane;
    visits[at]++;
    means[at] += (energy - means[at]) / visits[at];
    // Walkers move one level at a time, so the unvisited levels are the coldest ones.
    for (int next = at + Lanes.COUNT; next < means.length && visits[next] == 0; ) {
      means[next] = means[at];
      next += Lanes.COUNT;
    }
  }

  @Override
  public List<double[]> memory() {
    return List.of(means, visits);
  }

  @Override
  public Optional<double[]> shares(int lane) {
    double[] counts = new double[nodes.length];
    Lanes.get(visits, lane, counts);
    double total = Arrays.stream(counts).sum();
    return Optional.of(Arrays.stream(counts).map(count -> count / total).toArray());
  }
}
