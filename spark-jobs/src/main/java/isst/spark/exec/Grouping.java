package isst.spark.exec;

import isst.input.Binary;
import isst.input.CellTable;
import isst.input.InputException;
import isst.spark.config.GroupJob;
import isst.spark.store.Folder;
import isst.spark.store.Group;
import isst.spark.store.GroupStore;
import isst.spark.store.Records;
import isst.spark.store.TablePart;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.TaskCompletionListener;
import scala.Tuple2;

/**
 * Sorts a table's rows into groups with a Spark shuffle, and stores them in the run's folder. The
 * driver sees only each group's key and place.
 *
 * @param table the URI of the table, which has these parts and sizes
 */
public record Grouping(
    Shipped job,
    String table,
    List<String> parts,
    long[] sizes,
    String by,
    String sharedFolderProbe)
    implements Serializable {
  /** The input for which there is one more task that stores groups. */
  private static final long BYTES_PER_TASK = 8 << 20;

  /** Groups a table by a column, and returns the groups in the order of their keys. */
  public static List<Group> run(
      Cluster cluster, Folder table, String by, String sharedFolderProbe) {
    List<TablePart> parts = TablePart.requireAllIn(table);
    long[] sizes = parts.stream().mapToLong(TablePart::bytes).toArray();
    Grouping grouping =
        new Grouping(
            cluster.connection().job(),
            table.uri(),
            parts.stream().map(TablePart::name).toList(),
            sizes,
            by,
            sharedFolderProbe);
    int tasks =
        (int) Math.max(cluster.slots().wanted(), Arrays.stream(sizes).sum() / BYTES_PER_TASK);
    List<Group> groups = new ArrayList<>();
    for (byte[] stored : grouping.shuffle(cluster.connection().spark(), tasks)) {
      groups.addAll(Binary.readList(ByteBuffer.wrap(stored), Group::read));
    }
    if (groups.isEmpty()) {
      throw TablePart.noRows(table);
    }
    return Group.sorted(groups);
  }

  private List<byte[]> shuffle(JavaSparkContext spark, int tasks) {
    List<Integer> numbers = new ArrayList<>(IntStream.range(0, parts.size()).boxed().toList());
    try {
      return spark
          .parallelize(numbers, numbers.size())
          .flatMapToPair(this::read)
          .groupByKey(tasks)
          .mapPartitions(this::store)
          .collect();
    } catch (Exception failure) {
      // Spark throws checked exceptions that its Java API does not declare.
      InputException bad = ExceptionUtils.throwableOfType(failure, InputException.class);
      return ExceptionUtils.rethrow(bad == null ? failure : bad);
    }
  }

  /** Returns runs of a part's rows by their key. Each run begins with its place in the table. */
  private Iterator<Tuple2<String, byte[]>> read(int part) throws IOException {
    Folder folder = job.open().folder();
    Mapper.requireShared(folder, sharedFolderProbe);
    Folder source = folder.other(table);
    if (!source.exists(parts.get(part))) {
      throw new InputException(
          "system.data: the executors cannot see %s. Put it on HDFS, an object store, or a disk that every machine mounts at the same path."
              .formatted(source.describe(parts.get(part))));
    }
    Stream<CellTable> pieces = new TablePart(parts.get(part), sizes[part]).open(source);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> pieces.close());
    AtomicLong place = new AtomicLong((long) part << Integer.SIZE);
    return pieces.flatMap(piece -> runsOf(piece, place.getAndIncrement())).iterator();
  }

  private Stream<Tuple2<String, byte[]>> runsOf(CellTable piece, long place) {
    int column = GroupJob.columnIn(piece, by);
    Map<String, List<CellTable.Row>> byKey =
        piece.rows().stream().collect(Collectors.groupingBy(row -> row.cells().get(column)));
    return byKey.entrySet().stream()
        .map(
            run ->
                new Tuple2<>(
                    run.getKey(),
                    Binary.bytesOf(
                        out -> {
                          out.writeLong(place);
                          new CellTable(piece.titles(), run.getValue()).write(out);
                        })));
  }

  private Iterator<byte[]> store(Iterator<Tuple2<String, Iterable<byte[]>>> all)
      throws IOException {
    List<Group> groups = new ArrayList<>();
    try (Records.Writer writer = new GroupStore(job.open().folder()).rowWriter(job.attempt())) {
      while (all.hasNext()) {
        Tuple2<String, Iterable<byte[]>> group = all.next();
        List<CellTable> runs =
            StreamSupport.stream(group._2().spliterator(), false)
                .sorted(Comparator.comparingLong(run -> ByteBuffer.wrap(run).getLong()))
                .map(run -> CellTable.read(table, Arrays.copyOfRange(run, Long.BYTES, run.length)))
                .toList();
        groups.add(Group.store(group._1(), CellTable.join(runs), writer));
      }
    }
    return List.of(Binary.bytesOf(out -> Binary.writeList(out, groups))).iterator();
  }
}
