package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Points.POINT;

import isst.simd.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The atoms in single precision, and what the terms add up on them. */
final class Atoms {
  final int count;

  /** A point per atom, measured from the middle atom so that rounding ignores any drift. */
  final float[] position;

  final float[] gradient;

  /** A row per atom. These partial sums stay small, and are added up in double precision. */
  final float[] energy;

  private final int[] middle;
  private final int[] each;

  Atoms(int count) {
    this.count = count;
    position = new float[count * POINT];
    gradient = new float[count * POINT];
    energy = new float[count * COUNT];
    middle = new int[count];
    Arrays.fill(middle, count / 2);
    each = IntStream.range(0, count).toArray();
  }

  /** Takes the walkers' positions, and clears the sums. */
  void load(double[] walkers) {
    Points.differences(walkers, middle, each, position);
    Arrays.fill(gradient, 0);
    Arrays.fill(energy, 0);
  }
}
