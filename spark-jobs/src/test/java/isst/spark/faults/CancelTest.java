package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.model.custom.Potential;
import isst.spark.Isst;
import isst.spark.cli.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A task is held in the middle of a round, so only a cancellation can end the run. */
@Timeout(180)
class CancelTest {
  private static final String CONFIGURATION =
      """
      system { type = class, class = "%s" }
      tempering.beta = [1, 2]
      dynamics.time-step = 0.1
      run { walkers = 4, steps = 500, warm-up = 200 }
      samples.every = 50
      """
          .formatted(HeldSpring.class.getName());

  /** The evaluations that tasks may make before one is held. If negative, none is held. */
  private static final AtomicLong EVALUATIONS_LEFT = new AtomicLong(-1);

  private static volatile CountDownLatch held = new CountDownLatch(1);

  @TempDir Path scratch;

  /** V = x²/2. */
  public static final class HeldSpring implements Potential {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      if (TaskContext.get() != null && EVALUATIONS_LEFT.decrementAndGet() == 0) {
        held.countDown();
        try {
          new CountDownLatch(1).await();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
        }
      }
      gradient[0] = position[0];
      return position[0] * position[0] / 2;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCancelledRunResumesToTheSameBytes(boolean byInterrupt) throws Exception {
    Path folder = scratch.resolve("run");
    try (JavaSparkContext spark = Examples.spark()) {
      Isst isst = new Isst(spark);
      isst.run(CONFIGURATION, folder.toString());
      held = new CountDownLatch(1);
      EVALUATIONS_LEFT.set(100);
      // Both threads' jobs are in this group, so cancelling by group would end both.
      spark.setJobGroup("the user's", "");
      FutureTask<Boolean> extension =
          new FutureTask<>(
              () -> {
                assertThatThrownBy(() -> isst.resume(folder.toString(), "run.steps=2000"))
                    .isInstanceOf(CancellationException.class);
                return Thread.interrupted();
              });
      Thread caller = new Thread(extension);
      caller.start();
      held.await();
      // The held task has the context's only core, so this job is waiting during the cancellation.
      JavaFutureAction<Long> other = spark.parallelize(List.of(1, 2, 3)).countAsync();
      if (byInterrupt) {
        caller.interrupt();
      } else {
        isst.cancel();
      }
      assertThat(extension.get()).as("the interrupt stays set").isEqualTo(byInterrupt);
      assertThat(other.get()).isEqualTo(3);
      assertThat(new Results(folder).manifest().get("status").asText()).isEqualTo("running");
      assertThat(new Results(folder).manifest().at("/progress/steps").asLong())
          .isGreaterThanOrEqualTo(500);
      assertThat(isst.results(folder.toString()).get(0).isFinished()).isFalse();

      isst.resume(folder.toString());
      Path direct = scratch.resolve("direct");
      isst.run(CONFIGURATION + "run.steps = 2000", direct.toString());
      assertThat(Folders.contents(folder)).isEqualTo(Folders.contents(direct));
    }
  }

  @Test
  void aRunThatIsCancelledInItsFirstRoundCanBeResumed() throws Exception {
    String folder = scratch.resolve("run").toString();
    try (JavaSparkContext spark = Examples.spark()) {
      Isst isst = new Isst(spark);
      held = new CountDownLatch(1);
      EVALUATIONS_LEFT.set(1);
      FutureTask<List<String>> run = new FutureTask<>(() -> isst.run(CONFIGURATION, folder));
      new Thread(run).start();
      held.await();
      isst.cancel();
      assertThatThrownBy(run::get).cause().isInstanceOf(CancellationException.class);
      assertThatThrownBy(() -> isst.results(folder)).hasMessageContaining("no results yet");
      isst.resume(folder);
      assertThat(isst.results(folder).get(0).isFinished()).isTrue();
    }
  }
}
