package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Results;
import isst.spark.store.Checkpoint;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import isst.spark.store.Recovery;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;

/** Copies and compares the folders of runs. */
final class Folders {
  private Folders() {}

  /** Returns a digest of each table. */
  static Map<String, String> tables(Path folder) throws IOException {
    Map<String, String> digests = new TreeMap<>();
    new Results(folder)
        .csvFiles()
        .forEach((name, text) -> digests.put(name, digest(text.getBytes(StandardCharsets.UTF_8))));
    return digests;
  }

  /** Returns a table with only some of its columns, which are chosen by name. */
  static String withColumns(String table, Predicate<String> kept) {
    List<List<String>> rows = table.lines().map(Folders::cells).toList();
    List<String> header = rows.get(0);
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, header.size())
                    .filter(column -> kept.test(header.get(column)))
                    .mapToObj(row::get)
                    .collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }

  /** Splits a line at each comma that has an even number of quotes after it. */
  static List<String> cells(String line) {
    return List.of(line.split(",(?=[^\"]*(\"[^\"]*\"[^\"]*)*$)", -1));
  }

  /** Returns digests of the tables, the frames, and the samples however they are cut into files. */
  static Map<String, String> contents(Path folder) throws IOException {
    Map<String, String> digests = tables(folder);
    for (Path file : find(folder, "frames/.*")) {
      digests.put(folder.relativize(file).toString(), digest(Files.readAllBytes(file)));
    }
    List<String> rows = samples(folder);
    digests.put(
        "samples",
        rows.size() + " " + digest(String.join("\n", rows).getBytes(StandardCharsets.UTF_8)));
    return digests;
  }

  /** Returns every row of samples as text, sorted. */
  static List<String> samples(Path folder) throws IOException {
    List<String> rows = new ArrayList<>();
    ParquetReadOptions options =
        ParquetReadOptions.builder(new PlainParquetConfiguration()).build();
    for (Path file : find(folder, "samples/.*")) {
      try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(file), options)) {
        MessageType schema = reader.getFileMetaData().getSchema();
        for (int group = 0; group < reader.getRowGroups().size(); group++) {
          PageReadStore pages = reader.readNextRowGroup();
          RecordReader<Group> records =
              new ColumnIOFactory()
                  .getColumnIO(schema)
                  .getRecordReader(pages, new GroupRecordConverter(schema));
          for (long row = 0; row < pages.getRowCount(); row++) {
            rows.add(records.read().toString());
          }
        }
      }
    }
    Collections.sort(rows);
    return rows;
  }

  /** Returns the files whose names within a folder match a pattern, sorted. */
  static List<Path> find(Path folder, String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .filter(file -> folder.relativize(file).toString().replace('\\', '/').matches(pattern))
          .sorted()
          .toList();
    }
  }

  static Path copy(Path from, Path to) throws IOException {
    for (Path file : find(from, ".*")) {
      Path copy = to.resolve(from.relativize(file));
      Files.createDirectories(copy.getParent());
      Files.copy(file, copy);
    }
    return to;
  }

  /** Returns a run's newest checkpoint. A run that is going on may make this fail. */
  static Checkpoint checkpoint(Path run) throws IOException {
    Folder folder = Folder.at(run.toString(), new Configuration(false));
    Checkpoints checkpoints = new Checkpoints(folder);
    Consumer<String> noDamage = note -> assertThat(note).isNull();
    return new Recovery(folder, checkpoints, checkpoints.readJob(noDamage), noDamage).forResume(0);
  }

  /** Returns the number of the last round that has been committed, even while the run goes on. */
  static int rounds(Path run) {
    String[] names = run.resolve("checkpoints").toFile().list();
    return Stream.of(names == null ? new String[0] : names)
        .filter(name -> name.startsWith("round-"))
        .mapToInt(name -> Integer.parseInt(name.replaceAll("\\D", "")))
        .max()
        .orElse(0);
  }

  private static String digest(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes), 0, 12);
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
