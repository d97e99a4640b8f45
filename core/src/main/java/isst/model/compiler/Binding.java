package isst.model.compiler;

/**
 * Where a kernel reads or writes. Generated code reads the fields that the kind of access needs.
 * Constants are among them, so that formulas of one form share their kernels.
 */
final class Binding {
  private static final int[] NONE = {};

  final int buffer;
  final int row;

  /** For each iteration. */
  final int[] buffers;

  final int[] rows;
  final double[] numbers;

  private Binding(int buffer, int row, int[] buffers, int[] rows, double[] numbers) {
    this.buffer = buffer;
    this.row = row;
    this.buffers = buffers;
    this.rows = rows;
    this.numbers = numbers;
  }

  static Binding at(int buffer, int row) {
    return new Binding(buffer, row, NONE, NONE, new double[0]);
  }

  static Binding listing(int[] buffers, int[] rows) {
    return new Binding(buffers[0], 0, buffers, rows, new double[0]);
  }

  static Binding of(double[] numbers) {
    return new Binding(-1, 0, NONE, NONE, numbers);
  }
}
