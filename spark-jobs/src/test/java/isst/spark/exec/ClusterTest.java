package isst.spark.exec;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class ClusterTest {
  @Test
  void tasksAreMadeForTheExecutorsThatDynamicAllocationMayAdd() {
    SparkConf conf =
        new SparkConf(false)
            .set("spark.dynamicAllocation.maxExecutors", "10")
            .set("spark.executor.cores", "4");
    assertThat(Cluster.slots(conf, 2)).isEqualTo(2);
    assertThat(Cluster.slots(conf.set("spark.dynamicAllocation.enabled", "true"), 2)).isEqualTo(40);
    assertThat(Cluster.slots(conf.set("spark.default.parallelism", "6"), 6)).isEqualTo(6);
  }
}
