package isst.spark.exec;

import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * How many tasks can run at once.
 *
 * @param present on the executors that there are. Rounds are timed for these.
 * @param wanted on those that there may soon be. Walkers are dealt for these, since dynamic
 *     allocation adds executors only for tasks that wait.
 */
record Slots(int present, int wanted) {
  /** The first round may be dealt before any executor has registered. */
  private static final int FEWEST_ON_A_CLUSTER = 2;

  static Slots of(JavaSparkContext spark) {
    SparkContext context = spark.sc();
    int present;
    try {
      present =
          context.maxNumConcurrentTasks(context.resourceProfileManager().defaultResourceProfile());
    } catch (LinkageError anotherSpark) {
      // Spark does not promise that method. This one counts cores, unless the user has set it.
      present = spark.defaultParallelism();
    }
    return of(spark.getConf(), spark.isLocal(), Math.max(1, present));
  }

  static Slots of(SparkConf conf, boolean local, int present) {
    if (conf.contains("spark.default.parallelism")) {
      return new Slots(present, Math.max(1, conf.getInt("spark.default.parallelism", 1)));
    } else if (local) {
      return new Slots(present, present);
    }
    long allowed = FEWEST_ON_A_CLUSTER;
    if (conf.getBoolean("spark.dynamicAllocation.enabled", false)) {
      long ceiling =
          conf.getLong("spark.dynamicAllocation.maxExecutors", 0)
              * conf.getInt("spark.executor.cores", 1);
      // With no ceiling, twice the tasks that can run keep the cluster growing.
      allowed = ceiling > 0 ? ceiling : 2L * present;
    }
    return new Slots(present, (int) Math.max(present, Math.min(allowed, Integer.MAX_VALUE)));
  }

  /** How many of the tasks will run at once. */
  int busy() {
    return Math.min(present, wanted);
  }
}
