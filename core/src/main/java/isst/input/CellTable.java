package isst.input;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A table that is already cut into cells, such as one from Parquet or a DataFrame, so that no
 * layout need be guessed. A number has a decimal point, and a missing value is an empty cell.
 */
public record CellTable(List<String> titles, List<Row> rows) implements Binary.Writable {
  /** How the stored form begins. The Python package writes it too. No text file has a zero byte. */
  private static final byte[] MAGIC = "\0isst table\0".getBytes(StandardCharsets.US_ASCII);

  /** This takes its place, and is as long, if the rows are one group of a larger table. */
  private static final byte[] GROUP_MAGIC = "\0isst group\0".getBytes(StandardCharsets.US_ASCII);

  /**
   * One row.
   *
   * @param place where it came from, for errors; empty if it is known only by its number
   */
  public record Row(String place, List<String> cells) implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      Binary.writeText(out, place);
      Binary.writeTexts(out, cells);
    }

    private static Row read(ByteBuffer in) {
      return new Row(Binary.readText(in), Binary.readList(in, Binary::readText));
    }
  }

  /** Returns the rows of several tables, one after another. They must have the same columns. */
  public static CellTable join(List<CellTable> parts) {
    List<String> titles = parts.get(0).titles;
    List<Row> rows = new ArrayList<>();
    for (CellTable part : parts) {
      requireTitles(titles, part.titles, part.rows.isEmpty() ? "" : part.rows.get(0).place);
      rows.addAll(part.rows);
    }
    return new CellTable(titles, rows);
  }

  /** Refuses a part of a table whose columns are not those of the first part. */
  public static void requireTitles(List<String> first, List<String> own, String place) {
    if (!own.equals(first)) {
      throw new InputException(
          "%s: this part has the columns %s, and the first has %s."
              .formatted(place, String.join(", ", own), String.join(", ", first)));
    }
  }

  /** Returns the index of the column with a title, or with that name in formulas; or else −1. */
  public int indexOf(String column) {
    return titles.contains(column)
        ? titles.indexOf(column)
        : titles.stream().map(DataTable::nameOf).toList().indexOf(column);
  }

  /** Returns the same rows in an order that depends only on their values. */
  public CellTable sorted() {
    Comparator<String> byValue =
        Comparator.comparingDouble(Decimal.POINT::parse).thenComparing(Comparator.naturalOrder());
    Comparator<Row> byCells =
        (a, b) ->
            Arrays.compare(a.cells.toArray(String[]::new), b.cells.toArray(String[]::new), byValue);
    return new CellTable(titles, rows.stream().sorted(byCells).toList());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.write(MAGIC);
    Binary.writeTexts(out, titles);
    Binary.writeList(out, rows);
  }

  /** Returns the stored form, marked as one group of a larger table. */
  public byte[] bytesAsGroup() {
    return ByteBuffer.wrap(Binary.bytesOf(this)).put(GROUP_MAGIC).array();
  }

  /** Whether a file holds what {@link #write} or {@link #bytesAsGroup} gives. */
  public static boolean isStoredIn(byte[] bytes) {
    return begins(bytes, MAGIC) || isGroup(bytes);
  }

  static boolean isGroup(byte[] bytes) {
    return begins(bytes, GROUP_MAGIC);
  }

  private static boolean begins(byte[] bytes, byte[] magic) {
    return bytes.length > magic.length
        && Arrays.equals(bytes, 0, magic.length, magic, 0, magic.length);
  }

  /** Reads the bytes of a file that {@link #isStoredIn} accepts. */
  public static CellTable read(String file, byte[] bytes) {
    try {
      ByteBuffer in = ByteBuffer.wrap(bytes).position(MAGIC.length);
      List<String> titles = Binary.readList(in, Binary::readText);
      List<Row> rows = Binary.readList(in, Row::read);
      Binary.require(rows.stream().allMatch(row -> row.cells.size() == titles.size()));
      return new CellTable(titles, rows);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new InputException(file + ": this table is cut short or damaged.", e);
    }
  }
}
