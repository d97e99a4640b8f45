package isst.molecule.constraint;

import isst.molecule.Topology.Constraint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * An order in which to eliminate the constraints, whose matrix couples those that share an atom.
 *
 * <p>Each sweep takes the constraints whose elimination causes the least fill-in, which for a tree
 * is none. The constraints of one sweep are not coupled, so the processor can overlap their work.
 *
 * @param order the constraints, in that order
 * @param below for each column of the factor, the rows under the diagonal that have an entry
 */
record Elimination(List<Constraint> order, int[][] below) {

  static Elimination of(List<Constraint> constraints) {
    int count = constraints.size();
    List<Set<Integer>> coupled = couplings(constraints);
    int[] fill = new int[count];
    Arrays.setAll(fill, c -> fill(coupled, c));
    int[] place = new int[count];
    Arrays.fill(place, -1);
    List<Integer> order = new ArrayList<>();
    while (order.size() < count) {
      int least =
          IntStream.range(0, count).filter(c -> place[c] < 0).map(c -> fill[c]).min().orElseThrow();
      Set<Integer> touched = new TreeSet<>();
      for (int c = 0; c < count; c++) {
        if (place[c] < 0 && fill[c] == least && !touched.contains(c)) {
          place[c] = order.size();
          order.add(c);
          eliminate(coupled, c);
          touched.addAll(coupled.get(c));
        }
      }
      touched.forEach(c -> fill[c] = fill(coupled, c));
    }
    return new Elimination(
        order.stream().map(constraints::get).toList(),
        order.stream()
            .map(c -> coupled.get(c).stream().mapToInt(other -> place[other]).sorted().toArray())
            .toArray(int[][]::new));
  }

  private static List<Set<Integer>> couplings(List<Constraint> constraints) {
    Map<Integer, List<Integer>> byAtom = new TreeMap<>();
    List<Set<Integer>> coupled = new ArrayList<>();
    for (int c = 0; c < constraints.size(); c++) {
      coupled.add(new TreeSet<>());
      for (int atom : List.of(constraints.get(c).i(), constraints.get(c).j())) {
        List<Integer> others = byAtom.computeIfAbsent(atom, unused -> new ArrayList<>());
        for (int other : others) {
          coupled.get(c).add(other);
          coupled.get(other).add(c);
        }
        others.add(c);
      }
    }
    return coupled;
  }

  /**
   * Eliminates constraint c by coupling its neighbours to each other. The neighbour set of c itself
   * is kept, and becomes its column of the factor.
   */
  private static void eliminate(List<Set<Integer>> coupled, Integer c) {
    for (Integer other : coupled.get(c)) {
      coupled.get(other).addAll(coupled.get(c));
      coupled.get(other).remove(other);
      coupled.get(other).remove(c);
    }
  }

  /** Returns the fill-in: how many entries eliminating constraint c would add. */
  private static int fill(List<Set<Integer>> coupled, int c) {
    int missing = 0;
    for (int first : coupled.get(c)) {
      for (int second : coupled.get(c)) {
        if (first < second && !coupled.get(first).contains(second)) {
          missing++;
        }
      }
    }
    return missing;
  }
}
