package isst.spark.exec;

import java.util.OptionalInt;
import org.apache.spark.api.java.JavaSparkContext;

/** Supplies the processors of a run. */
public interface Host {
  /** Returns the context. This is called only when there is a Spark job to run. */
  JavaSparkContext spark(String runName);

  /**
   * The number of threads on which a short round may run in this process, with no Spark job. The
   * context must be local, with as many. By default every round is a Spark job.
   */
  default OptionalInt localThreads() {
    return OptionalInt.empty();
  }
}
