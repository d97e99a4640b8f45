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
 * The vectors between atoms that bonded terms depend on. Many terms share a link, so it is measured
 * once, and gathers their derivatives before they are passed to its two atoms.
 *
 * <p>A link points from its lower atom to its higher. Terms allow for that in their parameters.
 */
final class Links {
  /** A unit vector per link. */
  final float[] direction;

  /** A row per link. */
  final float[] inverseLength;

  /** The derivative of V by each link's vector. */
  final float[] gradient;

  /** A row per link, for partial sums of V. */
  final float[] energy;

  private final Map<Ends, Integer> indices = new LinkedHashMap<>();
  private final int[] tails;
  private final int[] heads;

  private record Ends(int tail, int head) {
    static Ends of(int i, int j) {
      return new Ends(Math.min(i, j), Math.max(i, j));
    }
  }

  /** Creates a link between each two successive atoms of each chain. */
  Links(List<int[]> chains) {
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

  /** Where the link between two atoms starts in an array of rows; thrice that for points. */
  int row(int i, int j) {
    return requireNonNull(indices.get(Ends.of(i, j))) * COUNT;
  }

  /** Takes the vectors from the walkers' positions, and clears the sums. */
  void load(double[] walkers) {
    Points.differences(walkers, tails, heads, direction);
    Arrays.fill(gradient, 0);
    Arrays.fill(energy, 0);
  }

  /** Splits each vector into its direction and length. */
  void normalise() {
    for (int row = 0; row < inverseLength.length; row += COUNT) {
      int link = 3 * row;
      FloatVector x = F32.cast(fromArray(FLOATS, direction, link));
      FloatVector y = F32.cast(fromArray(FLOATS, direction, link + Y));
      FloatVector z = F32.cast(fromArray(FLOATS, direction, link + Z));
      FloatVector inverse =
          F32.cast(broadcast(FLOATS, 1f)).div(x.fma(x, y.fma(y, z.mul(z))).sqrt());
      x.mul(inverse).intoArray(direction, link);
      y.mul(inverse).intoArray(direction, link + Y);
      z.mul(inverse).intoArray(direction, link + Z);
      inverse.intoArray(inverseLength, row);
    }
  }

  void addGradientTo(float[] atoms) {
    for (int link = 0; link < tails.length; link++) {
      int tail = tails[link] * POINT;
      int head = heads[link] * POINT;
      for (int axis = 0; axis < POINT; axis += COUNT) {
        FloatVector slope = fromArray(FLOATS, gradient, link * POINT + axis);
        F32.cast(fromArray(FLOATS, atoms, tail + axis)).sub(slope).intoArray(atoms, tail + axis);
        F32.cast(fromArray(FLOATS, atoms, head + axis)).add(slope).intoArray(atoms, head + axis);
      }
    }
  }
}
