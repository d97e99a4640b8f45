package isst.spark.store;

import isst.input.CellTable;
import isst.input.DataTable;
import isst.input.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One file of a user's table, as text or Parquet. Any folders named COLUMN=VALUE above it add those
 * columns, as Spark's partitionBy means them to.
 *
 * @param name its path within the table's folder, or "" if the table is this one file
 */
public record TablePart(String name, long bytes) {
  /** The rows that are read at a time, which bounds the memory. */
  static final int ROWS_IN_PIECE = 20_000;

  private static final byte[] PARQUET = "PAR1".getBytes(StandardCharsets.US_ASCII);
  private static final String SPARKS_NULL = "__HIVE_DEFAULT_PARTITION__";

  /** Returns the parts of a table that is a file or a folder; none if there is no such thing. */
  public static List<TablePart> allIn(Folder table) {
    try {
      return !table.exists("")
          ? List.of()
          : table.parts("").entrySet().stream()
              .filter(part -> part.getValue() > 0 || part.getKey().isEmpty())
              .map(part -> new TablePart(part.getKey(), part.getValue()))
              .toList();
    } catch (IOException e) {
      throw unreadable(table.describe(""), e);
    }
  }

  /** Returns the parts of a table that must have some. */
  public static List<TablePart> requireAllIn(Folder table) {
    List<TablePart> parts = allIn(table);
    if (parts.isEmpty()) {
      throw new InputException("system.data: there is no file " + table.describe("") + ".");
    }
    return parts;
  }

  /** Returns the error for a table that has no rows. */
  public static InputException noRows(Folder table) {
    return new InputException(table.describe("") + ": the table has no rows.");
  }

  static InputException unreadable(String file, Exception cause) {
    return new InputException(file + ": cannot be read (" + cause + ")", cause);
  }

  static boolean isParquet(byte[] start) {
    return start.length >= PARQUET.length
        && Arrays.equals(start, 0, PARQUET.length, PARQUET, 0, PARQUET.length);
  }

  boolean isParquet(Folder table) {
    try (InputStream in = table.open(name)) {
      return isParquet(in.readNBytes(PARQUET.length));
    } catch (IOException e) {
      throw unreadable(table.describe(name), e);
    }
  }

  /** Returns the rows, some thousands at a time, in a stream that must be closed. */
  public Stream<CellTable> open(Folder table) {
    Stream<CellTable> plain =
        isParquet(table) ? ParquetTable.pieces(table, this) : textPieces(table);
    return plain.map(this::withFolderColumns);
  }

  private Stream<CellTable> textPieces(Folder table) {
    String file = table.describe(name);
    byte[] whole =
        table.readInput(name).orElseThrow(() -> new InputException(file + ": no such file"));
    if (CellTable.isStoredIn(whole)) {
      return Stream.of(CellTable.read(file, whole));
    }
    DataTable text = DataTable.read(file, whole);
    return IntStream.iterate(0, from -> from < text.rows(), from -> from + ROWS_IN_PIECE)
        .mapToObj(from -> text.cells(from, Math.min(text.rows(), from + ROWS_IN_PIECE)));
  }

  private CellTable withFolderColumns(CellTable piece) {
    List<String> titles = new ArrayList<>(piece.titles());
    List<String> more = new ArrayList<>();
    for (String folder : Folder.parentOf(name).split("/", -1)) {
      String[] column = folder.split("=", 2);
      if (column.length == 2 && !titles.contains(decoded(column[0]))) {
        titles.add(decoded(column[0]));
        more.add(column[1].equals(SPARKS_NULL) ? "" : decoded(column[1]));
      }
    }
    return more.isEmpty()
        ? piece
        : new CellTable(
            titles,
            piece.rows().stream()
                .map(
                    row ->
                        new CellTable.Row(
                            row.place(),
                            Stream.concat(row.cells().stream(), more.stream()).toList()))
                .toList());
  }

  /** Undoes the escapes in a folder's name, in which a plus sign is itself. */
  private static String decoded(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
