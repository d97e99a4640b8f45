package isst.sampler.langevin.tempering;

import isst.simd.Lanes;
import java.util.Arrays;

/** Plain Langevin dynamics at each node in turn: annealing, or with one node no tempering. */
public final class TemperatureSchedule extends Tempering {
  private final double[] nodes;
  private final long[] ends;
  private int node;
  private boolean settled;

  /**
   * Creates the tempering for a batch's row of energies.
   *
   * @param ends the step at which each node's turn ends; a sample counts at that node in the second
   *     half of the turn
   */
  public TemperatureSchedule(double[] energy, double[] nodes, long[] ends) {
    super(energy);
    this.nodes = nodes;
    this.ends = ends;
  }

  /** Returns plain dynamics at one β. */
  public static TemperatureSchedule constant(double[] energy, double beta) {
    return new TemperatureSchedule(energy, new double[] {beta}, new long[] {Long.MAX_VALUE});
  }

  @Override
  public void begin() {
    Arrays.fill(beta, nodes[0]);
  }

  @Override
  public void weigh(long step) {
    int found = Arrays.binarySearch(ends, step);
    node = found >= 0 ? found : -found - 1;
    long start = node == 0 ? 0 : ends[node - 1];
    settled = step - start > ends[node] - step;
  }

  @Override
  public void advance(long step) {
    Arrays.fill(beta, nodes[step == ends[node] ? Math.min(node + 1, nodes.length - 1) : node]);
  }

  @Override
  public void logMixture(double[] row) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      row[lane] = -nodes[node] * energy[lane];
    }
  }

  @Override
  public int level(int lane) {
    return settled ? node : -1;
  }
}
