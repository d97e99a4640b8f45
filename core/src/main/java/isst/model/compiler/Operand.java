package isst.model.compiler;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an {@link ArrayOp} reads in each of its iterations. */
sealed interface Operand {
  /** The kinds of operand, for each of which a kernel has its own way to find a value. */
  enum Access {
    SLICE,
    ROW,
    TABLE,
    SCATTERED,
    COLUMN,
    CONSTANT
  }

  Access access();

  /** The arrays that it reads, perhaps with repeats. */
  default Stream<ArrayOp> sources() {
    return Stream.empty();
  }

  /** Returns it as a kernel sees it, given the buffer of each array. */
  Binding bind(ToIntFunction<ArrayOp> buffers);

  /** Returns the simplest operand that reads these rows in turn, outside loops. */
  static Operand of(List<Row> rows) {
    Row first = rows.get(0);
    boolean consecutive =
        IntStream.range(0, rows.size())
            .allMatch(i -> rows.get(i).equals(new Row(first.source, first.row + i)));
    if (consecutive) {
      return new Slice(first.source, first.row);
    }
    return rows.stream().allMatch(first::equals) ? first : listing(rows);
  }

  /** Returns an operand that looks up each of these rows. */
  static Operand listing(List<Row> rows) {
    Scattered all = Scattered.of(rows);
    return all.sources().distinct().count() == 1 ? new Table(all.arrays[0], all.rows) : all;
  }

  /** Consecutive rows, from the first again in each tile. */
  record Slice(ArrayOp source, int first) implements Operand {
    @Override
    public Access access() {
      return Access.SLICE;
    }

    @Override
    public Stream<ArrayOp> sources() {
      return Stream.of(source);
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.at(buffers.applyAsInt(source), first);
    }
  }

  /** The same row every time. */
  record Row(ArrayOp source, int row) implements Operand {
    @Override
    public Access access() {
      return Access.ROW;
    }

    @Override
    public Stream<ArrayOp> sources() {
      return Stream.of(source);
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.at(buffers.applyAsInt(source), row);
    }
  }

  /** Any rows of one array. */
  record Table(ArrayOp source, int[] rows) implements Operand {
    @Override
    public Access access() {
      return Access.TABLE;
    }

    @Override
    public Stream<ArrayOp> sources() {
      return Stream.of(source);
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.listing(new int[] {buffers.applyAsInt(source)}, rows);
    }
  }

  /** Any rows of any arrays. */
  record Scattered(ArrayOp[] arrays, int[] rows) implements Operand {
    static Scattered of(List<Row> rows) {
      return new Scattered(
          rows.stream().map(Row::source).toArray(ArrayOp[]::new),
          rows.stream().mapToInt(Row::row).toArray());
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

  /** A number for each iteration, which all lanes share. */
  record Column(double[] numbers) implements Operand {
    @Override
    public Access access() {
      return Access.COLUMN;
    }

    @Override
    public Binding bind(ToIntFunction<ArrayOp> buffers) {
      return Binding.of(numbers);
    }
  }

  /** One number. */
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
