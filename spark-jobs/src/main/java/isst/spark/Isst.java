package isst.spark;

import isst.spark.config.Job;
import isst.spark.run.Runs;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Runs isst on a SparkContext that the caller owns, as in spark-shell or a notebook. The context is
 * neither reconfigured nor stopped.
 *
 * <p>Executors need isst.jar on their class path and the option {@code
 * --add-modules=jdk.incubator.vector}, which Spark 4 gives them itself. A context that requires
 * Kryo registration must list {@code isst.spark.exec.Outcome} in {@code
 * spark.kryo.classesToRegister}.
 *
 * <p>Each method writes the same files as the command of its name, and returns the run's warnings.
 * Bad input throws {@link isst.input.InputException}.
 */
public final class Isst {
  private final JavaSparkContext spark;

  /** Uses a context of the Scala API. */
  public Isst(SparkContext spark) {
    this(JavaSparkContext.fromSparkContext(spark));
  }

  /** Uses a context of the Java API. */
  public Isst(JavaSparkContext spark) {
    this.spark = spark;
  }

  /**
   * Runs a configuration that is given as text. Its paths start from the working directory.
   *
   * @param folder a path or a Hadoop URI, empty or new
   */
  public List<String> run(String configuration, String folder) throws IOException {
    return Runs.start(Job.parse(configuration), folder(folder), job -> spark).warnings();
  }

  /**
   * Runs a configuration file.
   *
   * @param settings each KEY=VALUE, on top of the file's
   */
  public List<String> run(Path configuration, String folder, String... settings)
      throws IOException {
    return Runs.start(Job.load(configuration, List.of(settings)), folder(folder), job -> spark)
        .warnings();
  }

  /**
   * Finishes or extends a run.
   *
   * @param settings such as "run.steps=1e6"
   */
  public List<String> resume(String folder, String... settings) throws IOException {
    return Runs.resume(folder(folder), List.of(settings), job -> spark).warnings();
  }

  /**
   * Makes a run's results again in a new folder, from its stored samples.
   *
   * @param settings such as "observe.beta=[1.2, 1.4]"
   */
  public List<String> reweight(String folder, String newFolder, String... settings)
      throws IOException {
    return Runs.reweight(folder(folder), folder(newFolder), List.of(settings), job -> spark)
        .warnings();
  }

  private Folder folder(String location) {
    return Folder.at(location, spark.hadoopConfiguration());
  }
}
