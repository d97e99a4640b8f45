package isst.molecule.constraint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** One walker's {@link ConstraintMatrix}, solved by LDLᵀ as flat lists of operations. */
final class ScalarMatrix {
  private final Unknown[] unknowns;
  private final LowerEntry[] lowers;
  private final FactorStep[] steps;

  /** An entry of the matrix. */
  static class Element {
    double entry;
  }

  /** An unknown, with its diagonal entry of the matrix. The caller sets all the fields. */
  static class Unknown extends Element {
    // The constraint's vector.
    double x;
    double y;
    double z;

    /** The right-hand side, which is replaced by the solution. */
    double value;
  }

  /** An entry below the diagonal: a weight times the dot product of two unknowns' vectors. */
  private static final class LowerEntry extends Element {
    final Unknown row;
    final Unknown column;
    final double weight;

    LowerEntry(Unknown row, Unknown column, double weight) {
      this.row = row;
      this.column = column;
      this.weight = weight;
    }
  }

  /**
   * One step of the factorisation: target −= first × second / pivot, where the pivot is the
   * diagonal entry of their column.
   */
  private record FactorStep(Element target, LowerEntry first, LowerEntry second) {}

  /**
   * Lays out a system.
   *
   * @param below for each column, the ascending rows under the diagonal at which L has an entry
   * @param weights gives the inverse-mass factor of the entry at a row and column
   */
  ScalarMatrix(Unknown[] unknowns, int[][] below, ToDoubleBiFunction<Integer, Integer> weights) {
    this.unknowns = unknowns;
    LowerEntry[][] columns = new LowerEntry[below.length][];
    for (int c = 0; c < below.length; c++) {
      int column = c;
      columns[c] =
          Arrays.stream(below[c])
              .mapToObj(
                  row ->
                      new LowerEntry(
                          unknowns[row], unknowns[column], weights.applyAsDouble(row, column)))
              .toArray(LowerEntry[]::new);
    }
    List<FactorStep> list = new ArrayList<>();
    for (int c = 0; c < below.length; c++) {
      int[] rows = below[c];
      for (int a = 0; a < rows.length; a++) {
        list.add(new FactorStep(unknowns[rows[a]], columns[c][a], columns[c][a]));
        for (int b = a + 1; b < rows.length; b++) {
          LowerEntry target = columns[rows[a]][Arrays.binarySearch(below[rows[a]], rows[b])];
          list.add(new FactorStep(target, columns[c][a], columns[c][b]));
        }
      }
    }
    lowers = Arrays.stream(columns).flatMap(Arrays::stream).toArray(LowerEntry[]::new);
    steps = list.toArray(FactorStep[]::new);
  }

  /**
   * Computes the entries below the diagonal, and factors the matrix in place as LDLᵀ. It stores −L
   * below the diagonal and 1/D on it.
   */
  void factor() {
    for (LowerEntry lower : lowers) {
      Unknown a = lower.row;
      Unknown b = lower.column;
      lower.entry = lower.weight * Math.fma(a.x, b.x, Math.fma(a.y, b.y, a.z * b.z));
    }
    for (FactorStep step : steps) {
      step.target.entry -= step.first.entry * step.second.entry / step.first.column.entry;
    }
    for (Unknown unknown : unknowns) {
      unknown.entry = 1 / unknown.entry;
    }
    for (LowerEntry lower : lowers) {
      lower.entry *= -lower.column.entry;
    }
  }

  /** Solves the factored system, replacing each unknown's right-hand side with the solution. */
  void solve() {
    for (LowerEntry lower : lowers) {
      lower.row.value = Math.fma(lower.entry, lower.column.value, lower.row.value);
    }
    for (Unknown unknown : unknowns) {
      unknown.value *= unknown.entry;
    }
    for (int k = lowers.length - 1; k >= 0; k--) {
      LowerEntry lower = lowers[k];
      lower.column.value = Math.fma(lower.entry, lower.row.value, lower.column.value);
    }
  }
}
