package isst.spark.exec;

import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.Folder;
import isst.spark.store.SampleColumns;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.spark.HashPartitioner;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import scala.Tuple2;

/** Runs a job's tasks on a SparkContext, and merges what they find. */
public final class Cluster implements AutoCloseable {
  /** Beyond this many tasks, executors merge large outcomes before the driver sees them. */
  private static final int MOST_DIRECT_RESULTS = 32;

  /** Sums this small cost the driver less to merge than a shuffle costs it to manage. */
  private static final double SMALL_OUTCOME_BYTES = 200e3;

  private final JavaSparkContext spark;
  private final String id = UUID.randomUUID().toString().substring(0, 13);
  private final Broadcast<byte[]> shared;

  /** The map step: some work, described in bytes. */
  interface Task extends Serializable {
    /**
     * Does the work.
     *
     * @param attempt a name that no other attempt at any task has
     */
    Outcome run(JobBroadcast shared, ByteBuffer work, String attempt) throws IOException;
  }

  /** Tells the executors of a job, and of the folder that holds its walkers and samples. */
  public Cluster(JavaSparkContext spark, Job job, Folder folder) {
    this.spark = spark;
    // In local mode the tasks find this one, and share the driver's models.
    JobBroadcast own =
        JobBroadcast.of(id, () -> new JobBroadcast(job, SampleColumns.ofAll(job), folder));
    shared = spark.broadcast(own.encode(spark.hadoopConfiguration()));
  }

  /** Sets what isst needs of a new context. */
  public static SparkConf configure(SparkConf conf) {
    String executorOptions = conf.get("spark.executor.extraJavaOptions", "");
    return conf.set(
            "spark.executor.extraJavaOptions", (executorOptions + " " + VectorModule.FLAG).strip())
        .registerKryoClasses(new Class<?>[] {Outcome.class})
        .set("spark.kryo.registrationRequired", "true")
        .setIfMissing("spark.kryoserializer.buffer.max", "2047m")
        .setIfMissing("spark.driver.maxResultSize", "0");
  }

  /** Executors come and go, so ask for each round. */
  Slots slots() {
    return Slots.of(spark);
  }

  /**
   * Runs a task on each piece of work.
   *
   * @param outcomeBytes a bound on the sums of one task
   * @param sharedFolderProbe a file in the folder, which an executor must see to show that it
   *     shares it
   */
  Outcome run(
      Task task,
      List<? extends Binary.Writable> work,
      double outcomeBytes,
      String sharedFolderProbe)
      throws IOException {
    List<byte[]> encoded = new ArrayList<>(work.stream().map(Binary::bytesOf).toList());
    JavaRDD<byte[]> pieces = spark.parallelize(encoded, encoded.size());
    Mapper mapper = new Mapper(task, id, shared, sharedFolderProbe);
    Outcome outcome =
        encoded.size() > MOST_DIRECT_RESULTS && outcomeBytes > SMALL_OUTCOME_BYTES
            ? Reduction.of(gatherNeighbours(pieces.map(mapper), encoded.size()), each -> each)
            : Reduction.of(pieces, mapper);
    outcome.throwAnyFault();
    return outcome;
  }

  /**
   * Neighbouring tasks add to the same rows of sums, so merging them shrinks what the driver gets
   * to about one copy. Spark's treeReduce would merge distant tasks, and send it many.
   */
  private static JavaRDD<Outcome> gatherNeighbours(JavaRDD<Outcome> outcomes, long tasks) {
    return outcomes
        .mapToPair(
            outcome ->
                new Tuple2<>(
                    (int) ((long) TaskContext.getPartitionId() * MOST_DIRECT_RESULTS / tasks),
                    outcome))
        .partitionBy(new HashPartitioner(MOST_DIRECT_RESULTS))
        .values();
  }

  @Override
  public void close() {
    JobBroadcast.forget(id);
    if (!spark.sc().isStopped()) {
      shared.destroy();
    }
  }
}
