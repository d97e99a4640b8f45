package isst.benchmarks;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** The baseline for start-up: a Spark job in local mode that does nothing. */
public final class EmptyJob {
  private EmptyJob() {}

  /** Runs the job. */
  public static void main(String[] arguments) {
    try (JavaSparkContext spark = new JavaSparkContext(settings("local[*]"))) {
      spark.parallelize(List.of(1, 2), 2).map(x -> x).reduce(Integer::sum);
    }
  }

  static SparkConf settings(String master) {
    return new SparkConf()
        .setMaster(master)
        .setAppName("benchmark")
        .set("spark.ui.enabled", "false");
  }
}
