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
 * A symmetric positive definite linear system in each lane, solved by LDLᵀ in single precision. All
 * lanes share one sparsity pattern, which is compiled once into flat lists of operations.
 */
public final class SparseSystem {
  /**
   * The matrix, with one row of lanes per entry: first the diagonal, then the entries below it,
   * column by column. It is factored in place.
   */
  public final float[] entries;

  /** The right-hand side, with one row of lanes per unknown. The solution replaces it. */
  public final float[] values;

  private final OffDiagonal[] offDiagonals;
  private final PivotStep[] updates;
  private final Pipeline factorisation = new Pipeline(this::eliminate, this::scaleColumns);
  private final Pipeline solution = new Pipeline(this::forward, this::divide, this::backward);

  /** A matrix entry below the diagonal. All three fields are offsets into lane arrays. */
  private record OffDiagonal(int entry, int row, int column) {}

  /** The step target −= first × second / pivot. The fields are offsets into {@link #entries}. */
  private record PivotStep(int target, int first, int second, int pivot) {}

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
    List<OffDiagonal> offDiagonalList = new ArrayList<>();
    List<PivotStep> updateList = new ArrayList<>();
    for (int column = 0; column < size; column++) {
      int[] rows = below[column];
      for (int a = 0; a < rows.length; a++) {
        int first = (starts[column] + a) * COUNT;
        offDiagonalList.add(new OffDiagonal(first, rows[a] * COUNT, column * COUNT));
        for (int b = a; b < rows.length; b++) {
          int target =
              a == b ? rows[a] : starts[rows[a]] + Arrays.binarySearch(below[rows[a]], rows[b]);
          updateList.add(
              new PivotStep(target * COUNT, first, (starts[column] + b) * COUNT, column * COUNT));
        }
      }
    }
    offDiagonals = offDiagonalList.toArray(OffDiagonal[]::new);
    updates = updateList.toArray(PivotStep[]::new);
    entries = new float[starts[size] * COUNT];
    values = new float[size * COUNT];
  }

  /** Replaces the diagonal by D, and the entries below it by −L. */
  public void factor() {
    factorisation.run();
  }

  /** Solves the factored system, and replaces {@link #values} by the solution. */
  public void solve() {
    solution.run();
  }

  private void eliminate() {
    for (PivotStep update : updates) {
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
    for (OffDiagonal lower : offDiagonals) {
      F32.cast(fromArray(FLOATS, entries, lower.entry))
          .div(fromArray(FLOATS, entries, lower.column))
          .neg()
          .intoArray(entries, lower.entry);
    }
  }

  private void forward() {
    for (OffDiagonal lower : offDiagonals) {
      F32.cast(fromArray(FLOATS, entries, lower.entry))
          .fma(fromArray(FLOATS, values, lower.column), fromArray(FLOATS, values, lower.row))
          .intoArray(values, lower.row);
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
    for (int k = offDiagonals.length - 1; k >= 0; k--) {
      OffDiagonal lower = offDiagonals[k];
      F32.cast(fromArray(FLOATS, entries, lower.entry))
          .fma(fromArray(FLOATS, values, lower.row), fromArray(FLOATS, values, lower.column))
          .intoArray(values, lower.column);
    }
  }
}
