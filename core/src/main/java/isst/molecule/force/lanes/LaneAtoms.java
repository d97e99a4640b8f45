package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Points.POINT;

import isst.simd.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A batch's atomic positions in single precision, with per-atom accumulators for the gradient and
 * the energy.
 */
final class LaneAtoms {
  final int count;

  /**
   * Each atom's position relative to the middle atom, so that drift of the molecule costs no
   * precision.
   */
  final float[] position;

  final float[] gradient;

  /**
   * Partial sums of the energy, one row per atom. They stay small, and are totalled in double
   * precision.
   */
  final float[] energy;

  private final int[] middle;
  private final int[] each;

  LaneAtoms(int count) {
    this.count = count;
    position = new float[count * POINT];
    gradient = new float[count * POINT];
    energy = new float[count * COUNT];
    middle = new int[count];
    Arrays.fill(middle, count / 2);
    each = IntStream.range(0, count).toArray();
  }

  /** Loads the walkers' positions, and clears the gradient and energy. */
  void load(double[] walkers) {
    Points.differences(walkers, middle, each, position);
    Arrays.fill(gradient, 0);
    Arrays.fill(energy, 0);
  }
}
