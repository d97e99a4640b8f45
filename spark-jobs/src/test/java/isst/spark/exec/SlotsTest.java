package isst.spark.exec;

import static org.assertj.core.api.Assertions.assertThat;

import isst.engine.RunState;
import isst.spark.config.Job;
import isst.spark.store.Checkpoint;
import java.util.List;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;

class SlotsTest {
  @Test
  void tasksAreMadeForTheExecutorsThatDynamicAllocationMayAdd() {
    SparkConf conf = new SparkConf(false).set("spark.executor.cores", "4");
    assertThat(Slots.of(conf, false, 4)).isEqualTo(new Slots(4, 4));
    conf.set("spark.dynamicAllocation.enabled", "true");
    assertThat(Slots.of(conf, false, 4)).isEqualTo(new Slots(4, 8));
    conf.set("spark.dynamicAllocation.maxExecutors", "10");
    assertThat(Slots.of(conf, false, 4)).isEqualTo(new Slots(4, 40));
    assertThat(Slots.of(conf, true, 4)).isEqualTo(new Slots(4, 4));
    assertThat(Slots.of(conf.set("spark.default.parallelism", "6"), false, 4))
        .isEqualTo(new Slots(4, 6));
  }

  @Test
  void roundsAreTimedForTheCoresThatThereAre() {
    Job job =
        Job.parse(
            """
        system { type = curie-weiss, spins = 40 }
        tempering { method = none, beta = 1 }
        run { walkers = 1024, warm-up = 0, steps = 1e9 }
        """);
    List<RunState> states = Checkpoint.start(job).states();
    assertThat(new Planner(job).affordableSteps(states, new Slots(1, 10_000), 30).get(0))
        .isLessThanOrEqualTo(new Planner(job).affordableSteps(states, new Slots(1, 1), 30).get(0));
  }
}
