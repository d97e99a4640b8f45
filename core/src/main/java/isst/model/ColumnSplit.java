package isst.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Divides the columns of a model that measures them all at once into its {@link Model#observables}
 * and its {@link Model#elements}. Arrays are known by their names, such as m_0_1. The shortest are
 * observables, as far as {@link Observable#MAX_ELEMENTS} allows.
 */
public record ColumnSplit(Part observables, Part elements) {
  /** Some of the columns, and the place of each among them all. */
  public record Part(List<Observable> columns, int[] places) {
    private static Part of(List<String> names, IntStream chosen) {
      int[] places = chosen.toArray();
      return new Part(
          IntStream.of(places).mapToObj(names::get).map(Observable::new).toList(), places);
    }

    /** Copies these columns to a lane array, from all the columns of each walker in turn. */
    public void copy(double[] byWalker, Batch batch, double[] values) {
      int all = byWalker.length / Math.max(1, batch.walkers);
      for (int row = 0; row < places.length; row++) {
        for (int lane = 0; lane < batch.walkers; lane++) {
          values[row * batch.width + lane] = byWalker[lane * all + places[row]];
        }
      }
    }
  }

  /** Divides the columns of these names, and keeps their order. */
  public static ColumnSplit of(List<String> names) {
    Map<String, List<Integer>> arrays = new HashMap<>();
    for (int place = 0; place < names.size(); place++) {
      String array = Observable.arrayOf(names.get(place));
      if (!array.equals(names.get(place))) {
        arrays.computeIfAbsent(array, absent -> new ArrayList<>()).add(place);
      }
    }
    Comparator<List<Integer>> shortestFirst =
        Comparator.<List<Integer>>comparingInt(List::size).thenComparing(places -> places.get(0));
    Set<Integer> large = new HashSet<>();
    int total = 0;
    for (List<Integer> places : arrays.values().stream().sorted(shortestFirst).toList()) {
      total += places.size();
      if (total > Observable.MAX_ELEMENTS) {
        large.addAll(places);
      }
    }
    return new ColumnSplit(
        Part.of(names, IntStream.range(0, names.size()).filter(place -> !large.contains(place))),
        Part.of(names, IntStream.range(0, names.size()).filter(large::contains)));
  }

  /** The number of all the columns. */
  public int size() {
    return observables.places.length + elements.places.length;
  }
}
