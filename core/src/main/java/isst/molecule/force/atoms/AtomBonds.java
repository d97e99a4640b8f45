package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static java.util.Objects.requireNonNull;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.Topology.Bond;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jdk.incubator.vector.FloatVector;

/**
 * The bond vectors that the bonded terms depend on, and the harmonic bond terms along them. Each
 * vector points from the lower atom index to the higher, and the terms adjust their parameters for
 * that direction.
 */
final class AtomBonds {
  private static final int FIELDS = 4;

  /** The offset of the fourth field, after x, y and z. */
  private static final int LAST = 3 * COUNT;

  /** Each bond's unit vector and inverse length, in {@link Blocks} of four fields. */
  final float[] direction;

  /**
   * Four fields per bond: the gradient of V on its vector, times its length, and then its harmonic
   * energy.
   */
  final float[] gradient;

  private final Map<List<Integer>, Integer> slots = new HashMap<>();
  private final int[] tails;
  private final int[] heads;
  private final float[] lengths;
  private final float[] stiffnesses;

  /**
   * Creates a bond vector for each harmonic term, and for any other pair of successive atoms in a
   * chain.
   */
  AtomBonds(List<Bond> springs, List<int[]> chains) {
    List<List<Integer>> bonds = new ArrayList<>();
    springs.forEach(spring -> add(bonds, ends(spring.i(), spring.j())));
    for (int[] chain : chains) {
      for (int k = 1; k < chain.length; k++) {
        if (!slots.containsKey(ends(chain[k - 1], chain[k]))) {
          add(bonds, ends(chain[k - 1], chain[k]));
        }
      }
    }
    tails = bonds.stream().mapToInt(ends -> 3 * ends.get(0)).toArray();
    heads = bonds.stream().mapToInt(ends -> 3 * ends.get(1)).toArray();
    direction = Blocks.allocate(tails.length, FIELDS);
    gradient = Blocks.allocate(tails.length, FIELDS);
    lengths = Blocks.allocate(tails.length, 1);
    stiffnesses = Blocks.allocate(tails.length, 1);
    for (int bond = 0; bond < springs.size(); bond++) {
      lengths[bond] = (float) springs.get(bond).length();
      stiffnesses[bond] = (float) springs.get(bond).stiffness();
    }
    for (int padding = tails.length; padding < lengths.length; padding++) {
      direction[Blocks.at(padding, FIELDS)] = 1;
    }
  }

  private static List<Integer> ends(int i, int j) {
    return List.of(Math.min(i, j), Math.max(i, j));
  }

  private void add(List<List<Integer>> bonds, List<Integer> ends) {
    slots.putIfAbsent(ends, Blocks.at(bonds.size(), FIELDS));
    bonds.add(ends);
  }

  /** Returns the index of the bond i–j in {@link #direction} and {@link #gradient}. */
  int slot(int i, int j) {
    return requireNonNull(slots.get(ends(i, j)));
  }

  /**
   * Computes the bond vectors. Subtracting in double precision keeps them accurate far from the
   * origin.
   */
  void load(double[] position) {
    for (int bond = 0; bond < tails.length; bond++) {
      int at = Blocks.at(bond, FIELDS);
      int tail = tails[bond];
      int head = heads[bond];
      direction[at] = (float) (position[head] - position[tail]);
      direction[at + Y] = (float) (position[head + 1] - position[tail + 1]);
      direction[at + Z] = (float) (position[head + 2] - position[tail + 2]);
    }
  }

  /**
   * Normalises each bond vector, and initialises its gradient and energy from its harmonic term.
   */
  void stretch() {
    for (int bond = 0; bond < lengths.length; bond += COUNT) {
      int at = FIELDS * bond;
      FloatVector x = F32.cast(fromArray(FLOATS, direction, at));
      FloatVector y = F32.cast(fromArray(FLOATS, direction, at + Y));
      FloatVector z = F32.cast(fromArray(FLOATS, direction, at + Z));
      FloatVector length = x.fma(x, y.fma(y, z.mul(z))).sqrt();
      FloatVector inverse = F32.cast(broadcast(FLOATS, 1f)).div(length);
      x.mul(inverse).intoArray(direction, at);
      y.mul(inverse).intoArray(direction, at + Y);
      z.mul(inverse).intoArray(direction, at + Z);
      inverse.intoArray(direction, at + LAST);
      FloatVector stretch = length.sub(fromArray(FLOATS, lengths, bond));
      FloatVector slope = stretch.mul(fromArray(FLOATS, stiffnesses, bond));
      x.mul(slope).intoArray(gradient, at);
      y.mul(slope).intoArray(gradient, at + Y);
      z.mul(slope).intoArray(gradient, at + Z);
      slope.mul(stretch).mul(0.5f).intoArray(gradient, at + LAST);
    }
  }

  /** Adds each bond's gradient to its two atoms, and returns the total harmonic bond energy. */
  double addGradientTo(double[] atoms) {
    double energy = 0;
    for (int bond = 0; bond < tails.length; bond++) {
      int at = Blocks.at(bond, FIELDS);
      int tail = tails[bond];
      int head = heads[bond];
      float inverse = direction[at + LAST];
      double x = gradient[at] * inverse;
      double y = gradient[at + Y] * inverse;
      double z = gradient[at + Z] * inverse;
      energy += gradient[at + LAST];
      atoms[tail] -= x;
      atoms[tail + 1] -= y;
      atoms[tail + 2] -= z;
      atoms[head] += x;
      atoms[head + 1] += y;
      atoms[head + 2] += z;
    }
    return energy;
  }
}
