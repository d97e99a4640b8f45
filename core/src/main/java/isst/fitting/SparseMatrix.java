package isst.fitting;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rows of a matrix that are not zero, in the order in which they are applied.
 *
 * @param rows the index of each of those rows
 * @param columns for each, the columns of its entries
 * @param values for each, those entries
 */
public record SparseMatrix(int[] rows, int[][] columns, double[][] values)
    implements Binary.Writable {
  /** Returns a dense block as part of a larger matrix, of which it fills some rows and columns. */
  static SparseMatrix ofBlock(int[] rows, int[] columns, double[][] block) {
    return new SparseMatrix(
        rows, Arrays.stream(rows).mapToObj(row -> columns).toArray(int[][]::new), block);
  }

  /** Returns the same matrix with some empty rows first, so that it lists all the rows. */
  SparseMatrix withEveryRow(int height) {
    BitSet empty = new BitSet();
    empty.set(0, height);
    Arrays.stream(rows).forEach(empty::clear);
    int count = empty.cardinality();
    return new SparseMatrix(
        IntStream.concat(empty.stream(), Arrays.stream(rows)).toArray(),
        Stream.concat(Arrays.stream(new int[count][0]), Arrays.stream(columns))
            .toArray(int[][]::new),
        Stream.concat(Arrays.stream(new double[count][0]), Arrays.stream(values))
            .toArray(double[][]::new));
  }

  /**
   * Returns the matrix with each entry multiplied by a factor for its row and one for its column.
   */
  SparseMatrix scaled(IntToDoubleFunction byRow, IntToDoubleFunction byColumn) {
    double[][] scaled = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      scaled[i] = new double[values[i].length];
      for (int j = 0; j < values[i].length; j++) {
        scaled[i][j] =
            byRow.applyAsDouble(rows[i]) * values[i][j] * byColumn.applyAsDouble(columns[i][j]);
      }
    }
    return new SparseMatrix(rows, columns, scaled);
  }

  /** Returns the transpose, with its rows in the given order, which must include them all. */
  SparseMatrix transposed(int[] order) {
    int[] counts = new int[Arrays.stream(order).max().orElse(-1) + 1];
    Arrays.stream(columns).flatMapToInt(Arrays::stream).forEach(column -> counts[column]++);
    int[][] sources = Arrays.stream(counts).mapToObj(int[]::new).toArray(int[][]::new);
    double[][] entries = Arrays.stream(counts).mapToObj(double[]::new).toArray(double[][]::new);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < columns[i].length; j++) {
        int column = columns[i][j];
        int place = --counts[column];
        sources[column][place] = rows[i];
        entries[column][place] = values[i][j];
      }
    }
    int[] used = Arrays.stream(order).filter(column -> sources[column].length > 0).toArray();
    return new SparseMatrix(
        used,
        Arrays.stream(used).mapToObj(column -> sources[column]).toArray(int[][]::new),
        Arrays.stream(used).mapToObj(column -> entries[column]).toArray(double[][]::new));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeIndices(out, rows);
    for (int i = 0; i < rows.length; i++) {
      Binary.writeIndices(out, columns[i]);
      Binary.writeDoubles(out, values[i]);
    }
  }

  /** Reads a matrix of at most the given numbers of rows and columns. */
  static SparseMatrix read(ByteBuffer in, int height, int width) {
    int[] rows = Binary.readIndices(in, height);
    int[][] columns = new int[rows.length][];
    double[][] values = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      columns[i] = Binary.readIndices(in, width);
      values[i] = Binary.readDoubles(in);
      Binary.require(values[i].length == columns[i].length);
    }
    return new SparseMatrix(rows, columns, values);
  }
}
