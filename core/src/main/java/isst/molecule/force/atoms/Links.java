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
 * The vectors between atoms that bonded terms depend on, and the springs along them. A link points
 * from its lower atom to its higher. Terms allow for that in their parameters.
 */
final class Links {
  private static final int FIELDS = 4;

  /** Where the field after x, y and z is. */
  private static final int LAST = 3 * COUNT;

  /** In {@link Blocks}: each link's unit vector, and its inverse length. */
  final float[] direction;

  /** The derivative of V by each link's vector, times its length; and its spring's energy. */
  final float[] gradient;

  private final Map<List<Integer>, Integer> places = new HashMap<>();
  private final int[] tails;
  private final int[] heads;
  private final float[] lengths;
  private final float[] stiffnesses;

  /** Creates a link for each spring, and for any other two successive atoms of a chain. */
  Links(List<Bond> springs, List<int[]> chains) {
    List<List<Integer>> links = new ArrayList<>();
    springs.forEach(spring -> add(links, ends(spring.i(), spring.j())));
    for (int[] chain : chains) {
      for (int k = 1; k < chain.length; k++) {
        if (!places.containsKey(ends(chain[k - 1], chain[k]))) {
          add(links, ends(chain[k - 1], chain[k]));
        }
      }
    }
    tails = links.stream().mapToInt(ends -> 3 * ends.get(0)).toArray();
    heads = links.stream().mapToInt(ends -> 3 * ends.get(1)).toArray();
    direction = Blocks.allocate(tails.length, FIELDS);
    gradient = Blocks.allocate(tails.length, FIELDS);
    lengths = Blocks.allocate(tails.length, 1);
    stiffnesses = Blocks.allocate(tails.length, 1);
    for (int link = 0; link < springs.size(); link++) {
      lengths[link] = (float) springs.get(link).length();
      stiffnesses[link] = (float) springs.get(link).stiffness();
    }
    for (int padding = tails.length; padding < lengths.length; padding++) {
      direction[Blocks.at(padding, FIELDS)] = 1;
    }
  }

  private static List<Integer> ends(int i, int j) {
    return List.of(Math.min(i, j), Math.max(i, j));
  }

  private void add(List<List<Integer>> links, List<Integer> ends) {
    places.putIfAbsent(ends, Blocks.at(links.size(), FIELDS));
    links.add(ends);
  }

  /** Where the link between two atoms is in the arrays. */
  int place(int i, int j) {
    return requireNonNull(places.get(ends(i, j)));
  }

  /** Subtracts in double precision, so that a link is accurate wherever it is. */
  void load(double[] position) {
    for (int link = 0; link < tails.length; link++) {
      int at = Blocks.at(link, FIELDS);
      int tail = tails[link];
      int head = heads[link];
      direction[at] = (float) (position[head] - position[tail]);
      direction[at + Y] = (float) (position[head + 1] - position[tail + 1]);
      direction[at + Z] = (float) (position[head + 2] - position[tail + 2]);
    }
  }

  /** Splits each vector into its direction and length, and starts its gradient with its spring. */
  void stretch() {
    for (int link = 0; link < lengths.length; link += COUNT) {
      int at = FIELDS * link;
      FloatVector x = F32.cast(fromArray(FLOATS, direction, at));
      FloatVector y = F32.cast(fromArray(FLOATS, direction, at + Y));
      FloatVector z = F32.cast(fromArray(FLOATS, direction, at + Z));
      FloatVector length = x.fma(x, y.fma(y, z.mul(z))).sqrt();
      FloatVector inverse = F32.cast(broadcast(FLOATS, 1f)).div(length);
      x.mul(inverse).intoArray(direction, at);
      y.mul(inverse).intoArray(direction, at + Y);
      z.mul(inverse).intoArray(direction, at + Z);
      inverse.intoArray(direction, at + LAST);
      FloatVector stretch = length.sub(fromArray(FLOATS, lengths, link));
      FloatVector slope = stretch.mul(fromArray(FLOATS, stiffnesses, link));
      x.mul(slope).intoArray(gradient, at);
      y.mul(slope).intoArray(gradient, at + Y);
      z.mul(slope).intoArray(gradient, at + Z);
      slope.mul(stretch).mul(0.5f).intoArray(gradient, at + LAST);
    }
  }

  /** Passes each link's gradient to its atoms, and returns the springs' energy. */
  double addGradientTo(double[] atoms) {
    double energy = 0;
    for (int link = 0; link < tails.length; link++) {
      int at = Blocks.at(link, FIELDS);
      int tail = tails[link];
      int head = heads[link];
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
