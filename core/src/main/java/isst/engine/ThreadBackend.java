package isst.engine;

import static java.util.Objects.requireNonNull;

import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.experiment.Experiment;
import isst.input.InputException;
import isst.model.Batch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** Moves one experiment's walkers on threads of this process, and keeps them in memory. */
public final class ThreadBackend implements Backend, WalkerStore {
  private static final long FIRST_ROUND = 1_000;

  private final Walker[] walkers;
  private final int batchSize;
  private final int threads;
  private final long roundSteps;

  private ThreadBackend(Experiment experiment, int threads, long roundSteps) {
    walkers = new Walker[experiment.walkers()];
    batchSize = Batch.size(experiment.model());
    this.threads = Math.min(threads, batches());
    this.roundSteps = roundSteps;
  }

  /**
   * Runs an experiment to its end, in rounds of at most {@code roundSteps} steps.
   *
   * @throws CancellationException if this thread is interrupted; the interrupt stays set
   */
  public static RunState run(Experiment experiment, int threads, long roundSteps) {
    List<RunState> states = Arrays.asList(RunState.start(experiment));
    try {
      MainLoop.run(states, new ThreadBackend(experiment, threads, roundSteps), after -> {});
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return states.get(0);
  }

  /** Refuses an experiment whose walkers cannot fit in the heap. */
  public static void requireRoom(Experiment experiment) {
    // A walker also carries the samples of its unfinished chunk. There are fewer than 64, and fewer
    // than a quarter of the pass's observations.
    long longestPass =
        Math.max(experiment.warmUp(), experiment.steps() / experiment.observation().every());
    double waiting = (double) Math.min(64, longestPass / 4) * experiment.sumIndex().sampleRows();
    double needed =
        experiment.walkers() * (200 + 8 * (2.0 * experiment.model().dimension() + waiting));
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new InputException(
          "walkers: they need %s MB, and Java may use %s MB. Use fewer, raise -Xmx, or run a configuration, which keeps them in files."
              .formatted(Math.round(needed / 1e6), Math.round(heap / 1e6)));
    }
  }

  private int batches() {
    return (walkers.length + batchSize - 1) / batchSize;
  }

  /** Rounds start short and grow, so that a divergence in a later batch is found early. */
  @Override
  public Map<Integer, Long> affordableSteps(List<RunState> states) {
    return Map.of(0, Math.min(roundSteps, Math.max(FIRST_ROUND, 4 * states.get(0).step())));
  }

  @Override
  public Map<Integer, RoundResult> advance(SortedMap<Integer, Round> rounds) throws IOException {
    Round round = requireNonNull(rounds.get(0));
    if (threads == 1) {
      return Map.of(0, round.map(0, walkers.length, this));
    }
    List<Callable<RoundResult>> tasks =
        IntStream.range(0, threads)
            .<Callable<RoundResult>>mapToObj(
                thread -> () -> round.map(firstWalkerOf(thread), firstWalkerOf(thread + 1), this))
            .toList();
    return Map.of(
        0,
        new Threads(threads)
            .mapReduce(tasks, RoundResult::plus, RoundResult.Diverged.class::isInstance));
  }

  private int firstWalkerOf(int thread) {
    return (int) Math.min(walkers.length, (long) batches() * thread / threads * batchSize);
  }

  @Override
  public List<Walker> read(int first, int count) {
    return List.of(Arrays.copyOfRange(walkers, first, first + count));
  }

  @Override
  public void write(int first, List<Walker> batch) {
    System.arraycopy(batch.toArray(Walker[]::new), 0, walkers, first, batch.size());
  }
}
