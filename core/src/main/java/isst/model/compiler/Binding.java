package isst.model.compiler;

/**
 * The location or the constants of one load or store in a kernel. Generated code reads only the
 * fields that its kind of access needs. Constants are passed here, not compiled in, so formulas
 * that differ only in their constants share a kernel.
 */
final class Binding {
  private static final int[] NONE = {};

  final int buffer;
  final int row;

  /** The buffer that each iteration accesses. {@link #rows} gives the row within that buffer. */
  final int[] buffers;

  final int[] rows;
  final int[] ends;
  final double[] numbers;

  private Binding(int buffer, int row, int[] buffers, int[] rows, int[] ends, double[] numbers) {
    this.ends = ends;
    this.buffer = buffer;
    this.row = row;
    this.buffers = buffers;
    this.rows = rows;
    this.numbers = numbers;
  }

  static Binding at(int buffer, int row) {
    return new Binding(buffer, row, NONE, NONE, NONE, new double[0]);
  }

  static Binding listing(int[] buffers, int[] rows) {
    return new Binding(buffers[0], 0, buffers, rows, NONE, new double[0]);
  }

  static Binding indexed(int buffer, int first, int[] rows) {
    return new Binding(buffer, first, NONE, rows, NONE, new double[0]);
  }

  static Binding inRuns(int buffer, int[] rows, int[] ends) {
    return new Binding(buffer, 0, NONE, rows, ends, new double[0]);
  }

  static Binding of(double[] numbers) {
    return new Binding(-1, 0, NONE, NONE, NONE, numbers);
  }
}
