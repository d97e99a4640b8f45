package isst;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.ensemble.Divergence;
import isst.input.InputException;
import isst.model.custom.Potential;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The library refuses what a configuration may not hold, and stops when it must. */
@Timeout(120)
class EnsembleLimitsTest {
  /** A well with a cliff beyond x = 10, over which a few walkers may start. */
  private record Well(int dimension, int columns, double overTheCliff, CountDownLatch running)
      implements Potential {
    @Override
    public double energy(double[] position, double[] gradient) {
      if (Thread.currentThread().getName().equals("isst")) {
        running.countDown();
      }
      double x = position[0];
      gradient[0] = x - x * x * x / 100;
      return x * x / 2 - x * x * x * x / 400;
    }

    @Override
    public void start(double[] position, RandomSource random) {
      position[0] = random.uniform() < overTheCliff ? 12 : 0;
    }

    @Override
    public List<String> observables() {
      return IntStream.range(0, columns).mapToObj(i -> "x" + i).toList();
    }

    @Override
    public void observe(double[] position, double[] values) {
      Arrays.fill(values, position[0]);
    }
  }

  private final CountDownLatch running = new CountDownLatch(1);

  private Ensemble endless(int dimension, int columns, double overTheCliff) {
    return Ensemble.of(() -> new Well(dimension, columns, overTheCliff, running))
        .beta(2, 4)
        .timeStep(0.1)
        .warmUp(0)
        .steps(1_000_000_000_000L)
        .observeEvery(1000)
        .threads(2);
  }

  @Test
  void whatCannotFitIsRefusedBeforeAnyWork() {
    double[] betas = IntStream.range(0, 1000).mapToDouble(i -> 2 + i / 500.0).toArray();
    Map.of(
            "1000000000 rows", endless(1, 1, 0).observeAt(betas).histogram("x0", -3, 3, 1_000_000),
            "the sums could take 3.3 GB", endless(1, 200, 0).observeAt(betas),
            "walkers: they need", endless(100_000, 1, 0).walkers(10_000_000).steps(1000))
        .forEach(
            (words, ensemble) ->
                assertThatThrownBy(ensemble::run)
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(words));
    assertThat(running.getCount()).isOne();
  }

  /** Each walker may carry 63 samples of 100 observables, or 50 kB, from round to round. */
  @Test
  void waitingSamplesCountTowardsTheMemory() {
    int walkers = Math.toIntExact(Runtime.getRuntime().maxMemory() / 40_000);
    // These walkers diverge at once, so a run that is not refused ends too.
    assertThatThrownBy(endless(1, 100, 1).walkers(walkers).steps(1_000_000)::run)
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("walkers: they need");
  }

  @Test
  void oneDivergenceStopsEveryThread() {
    assertThatThrownBy(endless(1, 1, 0.03).beta(2)::run).isInstanceOf(Divergence.class);
  }

  @Test
  void anInterruptEndsTheRun() throws InterruptedException {
    AtomicBoolean cancelled = new AtomicBoolean();
    Thread caller =
        new Thread(
            () -> {
              try {
                endless(1, 1, 0).run();
              } catch (CancellationException e) {
                cancelled.set(Thread.currentThread().isInterrupted());
              }
            });
    caller.start();
    running.await();
    caller.interrupt();
    caller.join();
    assertThat(cancelled).isTrue();
  }
}
