package isst.model.compiler;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an {@link ArrayOp} reads in each of its iterations. */
sealed interface Operand {
  /** The addressing modes of a kernel, one for each kind of operand. */
  enum Access {
    SLICE,
    ROW,
    INDEXED,
    OUTER,
    SCATTERED,
    COLUMN,
    CONSTANT
  }

  Access access();

  /** The arrays that this operand reads, possibly with duplicates. */
  default Stream<ArrayOp> sources() {
    return Stream.empty();
  }

  /** Resolves this operand to a kernel's binding, given the buffer index of each array. */
  Binding bind(ToIntFunction<ArrayOp> buffers);

  /** Returns the cheapest operand that reads the given rows in order. Not for use inside loops. */
  static Operand of(List<RowRef> rows) {
    RowRef first = rows.get(0);
    boolean consecutive =
        IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).equals(new RowRef(first.source, first.row + i)));
    if (consecutive) {
      return new Slice(first.source, first.row);
    }
    return rows.stream().allMatch(first::equals) ? first : listing(rows);
  }

  /** Returns an operand that reads the given rows through a table of indices. */
  static Operand listing(List<RowRef> rows) {
    Scattered all = Scattered.of(rows);
    return all.sources().distinct().count() == 1 ? new Indexed(all.arrays[0], all.rows, 0) : all;
  }

  /** Some rows, of an array that is yet to be named. */
  interface Rows extends Function<ArrayOp, Operand> {}

  /** An operand that reads a single array. */
  sealed interface OfOneArray extends Operand {
    ArrayOp source();

    @Override
    default Stream<ArrayOp> sources() {
      return Stream.of(source());
    }
  }

  /** Consecutive rows of an array. Each tile starts again at row {@code first}. */
  record Slice(ArrayOp source, int first) implements OfOneArray {
    @Override
    public Access access() {
      return Access.SLICE;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.at(buffers.applyAsInt(source), first);
    }
  }

  /** One row of an array, which every iteration reads. */
  record RowRef(ArrayOp source, int row) implements OfOneArray {
    @Override
    public Access access() {
      return Access.ROW;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.at(buffers.applyAsInt(source), row);
    }
  }

  /** Arbitrary rows of one array: iteration i reads row {@code first + rows[i]}. */
  record Indexed(ArrayOp source, int[] rows, int first) implements OfOneArray {
    @Override
    public Access access() {
      return Access.INDEXED;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.indexed(buffers.applyAsInt(source), first, rows);
    }
  }

  /**
   * The rows of an outer loop's array, as an inner loop reads them. Iteration i reads row {@code
   * rows[i]}, and so do all those before {@code ends[i]}.
   */
  record Outer(ArrayOp source, int[] rows, int[] ends) implements OfOneArray {
    @Override
    public Access access() {
      return Access.OUTER;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.inRuns(buffers.applyAsInt(source), rows, ends);
    }
  }

  /** Rows of several arrays: iteration i reads row {@code rows[i]} of {@code arrays[i]}. */
  record Scattered(ArrayOp[] arrays, int[] rows) implements Operand {
    static Scattered of(List<RowRef> rows) {
      return new Scattered(
          rows.stream().map(RowRef::source).toArray(ArrayOp[]::new),
          rows.stream().mapToInt(RowRef::row).toArray());
    }

    @Override
    public Access access() {
      return Access.SCATTERED;
    }

    @Override
    public Stream<ArrayOp> sources() {
      return Arrays.stream(arrays);
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.listing(sources().mapToInt(buffers).toArray(), rows);
    }
  }

  /** One constant for each iteration, the same in all lanes. */
  record ConstantColumn(double[] numbers) implements Operand {
    @Override
    public Access access() {
      return Access.COLUMN;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.of(numbers);
    }
  }

  /** One constant for all iterations and all lanes. */
  record Constant(double number) implements Operand {
    @Override
    public Access access() {
      return Access.CONSTANT;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.of(new double[] {number});
    }
  }
}
