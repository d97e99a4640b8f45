package isst.spark.run;

import isst.spark.config.Job;
import isst.spark.exec.Forecast;
import isst.spark.store.Folder;
import java.io.IOException;
import java.util.OptionalDouble;
import org.apache.spark.api.java.JavaSparkContext;

/** Whoever asked for a run: supplies Spark, and hears how it goes. */
public interface FrontEnd {
  /** Returns the context. It is asked for late, and only if there is work for it. */
  JavaSparkContext spark(Job job);

  /** Hears that the folder is this run's to write in. */
  default void claimed(Folder folder) throws IOException {}

  /** Hears that a round is starting. */
  default void starting(Forecast forecast) {}

  /** Hears of something that happened on the way. */
  default void note(String sentence) {}

  /** Whether the user has stopped the run, so that what went wrong then is no failure. */
  default boolean wasInterrupted() {
    return false;
  }

  /** The seconds to aim for between checkpoints, if the choice is not left to the run. */
  default OptionalDouble checkpointSeconds() {
    return OptionalDouble.empty();
  }
}
