package isst.molecule.constraint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** One walker's {@link ConstraintMatrix}, solved by LDLᵀ as flat lists of operations. */
final class SingleSystem {
  private final Unknown[] unknowns;
  private final Link[] links;
  private final Update[] updates;

  /** An entry of the matrix. */
  static class Cell {
    double entry;
  }

  /** An unknown, with its entry on the diagonal. The caller sets all the fields. */
  static class Unknown extends Cell {
    // The constraint's vector.
    double x;
    double y;
    double z;

    /** The right-hand side, which is replaced by the solution. */
    double value;
  }

  /** An entry below the diagonal: a weight times the dot product of two unknowns' vectors. */
  private static final class Link extends Cell {
    final Unknown row;
    final Unknown column;
    final double weight;

    Link(Unknown row, Unknown column, double weight) {
      this.row = row;
      this.column = column;
      this.weight = weight;
    }
  }

  /** target −= first × second / the pivot of their column. */
  private record Update(Cell target, Link first, Link second) {}

  /**
   * Lays out a system.
   *
   * @param below for each column, the ascending rows under the diagonal at which L has an entry
   * @param weights of the entries, by row and column
   */
  SingleSystem(Unknown[] unknowns, int[][] below, ToDoubleBiFunction<Integer, Integer> weights) {
    this.unknowns = unknowns;
    Link[][] columns = new Link[below.length][];
    for (int c = 0; c < below.length; c++) {
      int column = c;
      columns[c] =
          Arrays.stream(below[c])
              .mapToObj(
                  row ->
                      new Link(unknowns[row], unknowns[column], weights.applyAsDouble(row, column)))
              .toArray(Link[]::new);
    }
    List<Update> list = new ArrayList<>();
    for (int c = 0; c < below.length; c++) {
      int[] rows = below[c];
      for (int a = 0; a < rows.length; a++) {
        list.add(new Update(unknowns[rows[a]], columns[c][a], columns[c][a]));
        for (int b = a + 1; b < rows.length; b++) {
          Link target = columns[rows[a]][Arrays.binarySearch(below[rows[a]], rows[b])];
          list.add(new Update(target, columns[c][a], columns[c][b]));
        }
      }
    }
    links = Arrays.stream(columns).flatMap(Arrays::stream).toArray(Link[]::new);
    updates = list.toArray(Update[]::new);
  }

  /** Fills in the entries below the diagonal. Then replaces them by −L, and the diagonal by 1/D. */
  void factor() {
    for (Link link : links) {
      Unknown a = link.row;
      Unknown b = link.column;
      link.entry = link.weight * Math.fma(a.x, b.x, Math.fma(a.y, b.y, a.z * b.z));
    }
    for (Update update : updates) {
      update.target.entry -= update.first.entry * update.second.entry / update.first.column.entry;
    }
    for (Unknown unknown : unknowns) {
      unknown.entry = 1 / unknown.entry;
    }
    for (Link link : links) {
      link.entry *= -link.column.entry;
    }
  }

  /** Solves the factored system for its values. */
  void solve() {
    for (Link link : links) {
      link.row.value = Math.fma(link.entry, link.column.value, link.row.value);
    }
    for (Unknown unknown : unknowns) {
      unknown.value *= unknown.entry;
    }
    for (int k = links.length - 1; k >= 0; k--) {
      Link link = links[k];
      link.column.value = Math.fma(link.entry, link.row.value, link.column.value);
    }
  }
}
