package isst.fitting;

import static java.util.Objects.requireNonNull;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * An order in which coordinates can be integrated out one by one, as in a sparse Cholesky
 * factorisation. The coordinates that are left over are the <em>core</em>.
 *
 * @param parents for each coordinate in the order, the later ones on which it then depends
 */
public record Elimination(int[] order, int[][] parents) implements Binary.Writable {
  /** A coordinate with more neighbours than this stays in the core. */
  public static final int MAX_PARENTS = 32;

  /** Returns the order of coordinates that do not depend on each other. */
  public static Elimination ofIndependent(int d) {
    return new Elimination(IntStream.range(0, d).toArray(), new int[d][0]);
  }

  /**
   * Returns the order that always takes the coordinate with the fewest neighbours.
   *
   * @param coupled the neighbours of each coordinate that has few; the others stay in the core
   */
  public static Elimination of(Map<Integer, int[]> coupled) {
    Map<Integer, SortedSet<Integer>> neighbours = new HashMap<>();
    coupled.keySet().forEach(k -> neighbours.put(k, new TreeSet<>()));
    coupled.forEach(
        (k, others) ->
            Arrays.stream(others)
                .forEach(
                    other -> {
                      link(neighbours, k, other);
                      link(neighbours, other, k);
                    }));
    TreeSet<Integer> waiting =
        new TreeSet<>(
            Comparator.<Integer>comparingInt(k -> requireNonNull(neighbours.get(k)).size())
                .thenComparing(k -> k));
    waiting.addAll(neighbours.keySet());
    IntStream.Builder order = IntStream.builder();
    List<int[]> parents = new ArrayList<>();
    while (!waiting.isEmpty()
        && requireNonNull(neighbours.get(waiting.first())).size() <= MAX_PARENTS) {
      int next = requireNonNull(waiting.pollFirst());
      SortedSet<Integer> around = requireNonNull(neighbours.remove(next));
      order.add(next);
      parents.add(around.stream().mapToInt(k -> k).toArray());
      // Integrating a coordinate out couples its neighbours to one another.
      for (int parent : around) {
        SortedSet<Integer> own = neighbours.get(parent);
        if (own != null) {
          waiting.remove(parent);
          own.remove(next);
          around.forEach(other -> link(neighbours, parent, other));
          waiting.add(parent);
        }
      }
    }
    return new Elimination(order.build().toArray(), parents.toArray(int[][]::new));
  }

  private static void link(Map<Integer, SortedSet<Integer>> neighbours, int from, int to) {
    SortedSet<Integer> own = neighbours.get(from);
    if (own != null && from != to) {
      own.add(to);
    }
  }

  /** Returns the coordinates that are not eliminated. */
  public int[] core(int d) {
    boolean[] eliminated = new boolean[d];
    Arrays.stream(order).forEach(k -> eliminated[k] = true);
    return IntStream.range(0, d).filter(k -> !eliminated[k]).toArray();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeIndices(out, order);
    for (int[] own : parents) {
      Binary.writeIndices(out, own);
    }
  }

  /** Reads what {@link #write} wrote, in {@code d} dimensions. */
  public static Elimination read(ByteBuffer in, int d) {
    int[] order = Binary.readIndices(in, d);
    return new Elimination(
        order, Arrays.stream(order).mapToObj(k -> Binary.readIndices(in, d)).toArray(int[][]::new));
  }
}
