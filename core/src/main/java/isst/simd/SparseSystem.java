package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * A symmetric positive definite system in each lane, all with one pattern of entries, solved by
 * LDLᵀ in single precision. The pattern is turned once into flat lists of operations.
 */
public final class SparseSystem {
  /** A row per entry: the diagonal, then what is below it column by column. Factored in place. */
  public final float[] entries;

  /** A row per unknown: the right-hand side, which is replaced by the solution. */
  public final float[] values;

  private final Link[] links;
  private final Update[] updates;
  private final Pipeline factorisation = new Pipeline(this::eliminate, this::scaleColumns);
  private final Pipeline solution = new Pipeline(this::forward, this::divide, this::backward);

  /** An entry below the diagonal. These and the next are offsets into lane arrays. */
  private record Link(int entry, int row, int column) {}

  /** target −= first × second / pivot. */
  private record Update(int target, int first, int second, int pivot) {}

  /**
   * Lays out a system.
   *
   * @param below for each column, the ascending rows under the diagonal at which L has an entry
   */
  public SparseSystem(int[][] below) {
    int size = below.length;
    int[] starts = new int[size + 1];
    starts[0] = size;
    for (int column = 0; column < size; column++) {
      starts[column + 1] = starts[column] + below[column].length;
    }
    List<Link> linkList = new ArrayList<>();
    List<Update> updateList = new ArrayList<>();
    for (int column = 0; column < size; column++) {
      int[] rows = below[column];
      for (int a = 0; a < rows.length; a++) {
        int first = (starts[column] + a) * COUNT;
        linkList.add(new Link(first, rows[a] * COUNT, column * COUNT));
        for (int b = a; b < rows.length; b++) {
          int target =
              a == b ? rows[a] : starts[rows[a]] + Arrays.binarySearch(below[rows[a]], rows[b]);
          updateList.add(
              new Update(target * COUNT, first, (starts[column] + b) * COUNT, column * COUNT));
        }
      }
    }
    links = linkList.toArray(Link[]::new);
    updates = updateList.toArray(Update[]::new);
    entries = new float[starts[size] * COUNT];
    values = new float[size * COUNT];
  }

  /** Replaces the diagonal by D, and the entries below it by −L. */
  public void factor() {
    factorisation.run();
  }

  /** Solves the factored system for its values. */
  public void solve() {
    solution.run();
  }

  private void eliminate() {
    for (Update update : updates) {
      FloatVector change =
          F32.cast(fromArray(FLOATS, entries, update.first))
              .mul(fromArray(FLOATS, entries, update.second))
              .div(fromArray(FLOATS, entries, update.pivot));
      F32.cast(fromArray(FLOATS, entries, update.target))
          .sub(change)
          .intoArray(entries, update.target);
    }
  }

  private void scaleColumns() {
    for (Link link : links) {
      F32.cast(fromArray(FLOATS, entries, link.entry))
          .div(fromArray(FLOATS, entries, link.column))
          .neg()
          .intoArray(entries, link.entry);
    }
  }

  private void forward() {
    for (Link link : links) {
      F32.cast(fromArray(FLOATS, entries, link.entry))
          .fma(fromArray(FLOATS, values, link.column), fromArray(FLOATS, values, link.row))
          .intoArray(values, link.row);
    }
  }

  private void divide() {
    for (int i = 0; i < values.length; i += COUNT) {
      F32.cast(fromArray(FLOATS, values, i))
          .div(fromArray(FLOATS, entries, i))
          .intoArray(values, i);
    }
  }

  private void backward() {
    for (int k = links.length - 1; k >= 0; k--) {
      Link link = links[k];
      F32.cast(fromArray(FLOATS, entries, link.entry))
          .fma(fromArray(FLOATS, values, link.row), fromArray(FLOATS, values, link.column))
          .intoArray(values, link.column);
    }
  }
}
