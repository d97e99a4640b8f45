package isst.spark.store;

import static java.util.Objects.requireNonNull;

import isst.spark.store.ParquetFiles.Input;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;

/** Reads a block of samples, walker after walker, checking each page's checksum. */
public final class SampleReader implements Closeable {
  private final String description;
  private final Input input;
  private final ParquetFileReader reader;
  private final List<String> columns;
  private final int[] rows;
  private List<ColumnReader> readers = List.of();
  private long left;

  /** Opens a block, to read the named columns into those rows of a sample. */
  public SampleReader(Folder folder, SampleBlock block, Map<String, Integer> columns)
      throws IOException {
    this(folder, block, block.samplesFile(), columns);
  }

  private SampleReader(Folder folder, SampleBlock block, String file, Map<String, Integer> columns)
      throws IOException {
    description = folder.describe(file);
    this.columns = List.copyOf(columns.keySet());
    rows = columns.values().stream().mapToInt(Integer::intValue).toArray();
    input = new Input(folder, file);
    try {
      reader =
          ParquetFileReader.open(
              input,
              HadoopReadOptions.builder(new Configuration(false))
                  .usePageChecksumVerification(true)
                  .build());
    } catch (IOException | RuntimeException e) {
      input.throwAnyFault();
      throw new Damaged(
          description, folder.exists(file) ? "it is not a whole Parquet file" : "it is missing");
    }
    if (reader.getRecordCount() != (block.to() - block.from()) * (block.end() - block.first())) {
      reader.close();
      throw new Damaged(description, "it holds other samples");
    }
  }

  /** Checks a file's footer, and if asked its pages. */
  static void verify(Folder folder, SampleBlock block, String file, boolean pages)
      throws IOException {
    try (SampleReader samples = new SampleReader(folder, block, file, Map.of())) {
      for (int i = 0; pages && i < samples.reader.getRowGroups().size(); i++) {
        samples.nextRowGroup();
      }
    }
  }

  /** Reads the next sample. */
  public void next(double[] sample) throws IOException {
    if (left == 0) {
      nextRowGroup();
    }
    left--;
    try {
      for (int i = 0; i < rows.length; i++) {
        sample[rows[i]] = readers.get(i).getDouble();
        readers.get(i).consume();
      }
    } catch (RuntimeException e) {
      throw unreadable(e);
    }
  }

  private void nextRowGroup() throws IOException {
    try {
      PageReadStore pages = requireNonNull(reader.readNextRowGroup());
      MessageType schema = reader.getFileMetaData().getSchema();
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              pages,
              new GroupRecordConverter(schema).getRootConverter(),
              schema,
              reader.getFileMetaData().getCreatedBy());
      readers =
          columns.stream()
              .map(name -> store.getColumnReader(schema.getColumnDescription(new String[] {name})))
              .toList();
      left = pages.getRowCount();
    } catch (IOException | RuntimeException e) {
      input.throwAnyFault();
      throw unreadable(e);
    }
  }

  private Damaged unreadable(Exception cause) {
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new Damaged(description, "its rows cannot be read (" + reason + ")");
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
