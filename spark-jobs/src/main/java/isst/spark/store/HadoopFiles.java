package isst.spark.store;

import isst.input.Binary;
import isst.input.CellTable;
import isst.input.InputException;
import isst.input.InputFiles;
import isst.spark.config.Locations;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Input files on this machine or at any Hadoop URI. A table may also be Parquet, or a folder.
 *
 * @param folders opens a URI
 * @param onDisk gives the place of a local file, which spark-submit may have shipped
 */
public record HadoopFiles(Function<String, Folder> folders, UnaryOperator<Path> onDisk)
    implements InputFiles {
  /** The most cells of a table that one fit reads. */
  private static final int MAX_CELLS = 10_000_000;

  @Override
  public Optional<byte[]> find(Path file) {
    return Locations.remoteUriOf(file)
        .map(uri -> folders.apply(uri).readInput(""))
        .orElseGet(() -> InputFiles.onDisk().find(onDisk.apply(file)));
  }

  @Override
  public Optional<byte[]> table(Path place) {
    // Most tables are one local file of text, for which Hadoop need not start.
    boolean isPlain =
        Locations.remoteUriOf(place).isEmpty() && !Files.isDirectory(onDisk.apply(place));
    Optional<byte[]> whole = isPlain ? find(place) : Optional.empty();
    if (isPlain && whole.filter(TablePart::isParquet).isEmpty()) {
      return whole;
    }
    Folder folder = folders.apply(Locations.uriOf(onDisk.apply(place)));
    List<TablePart> parts = TablePart.allIn(folder);
    if (parts.isEmpty()) {
      return Optional.empty();
    } else if (parts.get(0).name().isEmpty() && !parts.get(0).isParquet(folder)) {
      return find(place);
    }
    return Optional.of(Binary.bytesOf(joined(folder, parts)));
  }

  private static CellTable joined(Folder folder, List<TablePart> parts) {
    List<CellTable> pieces = new ArrayList<>();
    long cells = 0;
    for (TablePart part : parts) {
      try (Stream<CellTable> own = part.open(folder)) {
        for (CellTable piece : (Iterable<CellTable>) own::iterator) {
          pieces.add(piece);
          cells += (long) piece.rows().size() * piece.titles().size();
          if (cells > MAX_CELLS) {
            throw new InputException(
                "%s: one fit can read %s cells at most. Select fewer columns or rows, or fit groups with system.by."
                    .formatted(folder.describe(""), MAX_CELLS));
          }
        }
      }
    }
    if (pieces.isEmpty()) {
      throw TablePart.noRows(folder);
    }
    return CellTable.join(pieces);
  }
}
