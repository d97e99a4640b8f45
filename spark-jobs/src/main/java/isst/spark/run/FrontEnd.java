package isst.spark.run;

import isst.spark.config.Job;
import isst.spark.exec.Forecast;
import isst.spark.exec.Host;
import isst.spark.store.Folder;
import java.io.IOException;
import java.util.OptionalDouble;

/** The caller of a run. It supplies the SparkContext, and is told of the run's progress. */
public interface FrontEnd extends Host {
  /** A start, a resume or a reweighting, which needs a front end to run. */
  interface Work<T> {
    T run(FrontEnd frontEnd) throws IOException;
  }

  /** Called with a new job as soon as it has been read. */
  default void read(Job job) {}

  /** Called once the run holds the folder's lock, and may write there. */
  default void claimed(Folder folder) throws IOException {}

  /** Called before each round. */
  default void starting(Forecast forecast) {}

  /** Called with a note for the user, such as that a damaged file was replaced by its copy. */
  default void note(String sentence) {}

  /** Whether the user has stopped the run. An exception is then not recorded as a failure. */
  default boolean wasInterrupted() {
    return false;
  }

  /** The seconds to aim for between checkpoints, if the user has chosen them. */
  default OptionalDouble checkpointSeconds() {
    return OptionalDouble.empty();
  }
}
