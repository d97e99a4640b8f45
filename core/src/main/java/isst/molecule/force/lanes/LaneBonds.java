package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static java.util.Objects.requireNonNull;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.simd.Points;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jdk.incubator.vector.FloatVector;

/**
 * The bond vectors that the bonded terms depend on, including those of Urey–Bradley terms and
 * impropers. Many terms share a vector, so it is computed once, and their derivatives are summed on
 * it before being passed to its two atoms.
 *
 * <p>Each vector points from the lower atom index to the higher. The terms adjust their parameters
 * for that direction.
 */
final class LaneBonds {
  /** Each bond's unit vector. */
  final float[] direction;

  /** The reciprocal of each bond's length. */
  final float[] inverseLength;

  /** The derivative of V with respect to each bond vector. */
  final float[] gradient;

  /** Partial sums of the energy, one row per bond. */
  final float[] energy;

  private final Map<Ends, Integer> indices = new LinkedHashMap<>();
  private final int[] tails;
  private final int[] heads;

  private record Ends(int tail, int head) {
    static Ends of(int i, int j) {
      return new Ends(Math.min(i, j), Math.max(i, j));
    }
  }

  /** Creates a bond vector for each pair of successive atoms in each chain. */
  LaneBonds(List<int[]> chains) {
    for (int[] chain : chains) {
      for (int k = 1; k < chain.length; k++) {
        indices.putIfAbsent(Ends.of(chain[k - 1], chain[k]), indices.size());
      }
    }
    tails = indices.keySet().stream().mapToInt(Ends::tail).toArray();
    heads = indices.keySet().stream().mapToInt(Ends::head).toArray();
    direction = new float[tails.length * POINT];
    inverseLength = new float[tails.length * COUNT];
    gradient = new float[tails.length * POINT];
    energy = new float[tails.length * COUNT];
  }

  /**
   * Returns the offset of the bond i–j in an array with one row per bond. Multiply it by 3 for an
   * array of vectors.
   */
  int row(int i, int j) {
    return requireNonNull(indices.get(Ends.of(i, j))) * COUNT;
  }

  /** Computes the bond vectors from the walkers' positions, and clears the gradient and energy. */
  void load(double[] walkers) {
    Points.differences(walkers, tails, heads, direction);
    Arrays.fill(gradient, 0);
    Arrays.fill(energy, 0);
  }

  /** Splits each vector into its direction and length. */
  void normalise() {
    for (int row = 0; row < inverseLength.length; row += COUNT) {
      int bond = 3 * row;
      FloatVector x = F32.cast(fromArray(FLOATS, direction, bond));
      FloatVector y = F32.cast(fromArray(FLOATS, direction, bond + Y));
      FloatVector z = F32.cast(fromArray(FLOATS, direction, bond + Z));
      FloatVector inverse =
          F32.cast(broadcast(FLOATS, 1f)).div(x.fma(x, y.fma(y, z.mul(z))).sqrt());
      x.mul(inverse).intoArray(direction, bond);
      y.mul(inverse).intoArray(direction, bond + Y);
      z.mul(inverse).intoArray(direction, bond + Z);
      inverse.intoArray(inverseLength, row);
    }
  }

  void addGradientTo(float[] atoms) {
    for (int bond = 0; bond < tails.length; bond++) {
      int tail = tails[bond] * POINT;
      int head = heads[bond] * POINT;
      for (int axis = 0; axis < POINT; axis += COUNT) {
        FloatVector slope = fromArray(FLOATS, gradient, bond * POINT + axis);
        F32.cast(fromArray(FLOATS, atoms, tail + axis)).sub(slope).intoArray(atoms, tail + axis);
        F32.cast(fromArray(FLOATS, atoms, head + axis)).add(slope).intoArray(atoms, head + axis);
      }
    }
  }
}
