package isst.ensemble;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;

/** Runs an experiment in this process, with its walkers in memory. */
public final class LocalRun {
  private final Experiment experiment;
  private final int threads;
  private final List<List<Walker>> batches = new ArrayList<>();

  /** Prepares to run on so many threads. */
  public LocalRun(Experiment experiment, int threads) {
    this.experiment = experiment;
    int size = RoundRunner.batchSize();
    batches.addAll(Collections.nCopies((experiment.walkers() + size - 1) / size, List.of()));
    this.threads = Math.min(threads, batches.size());
  }

  /** Runs to the end, in rounds of at most so many steps. */
  public Progress run(long roundSteps) {
    Progress progress = new Progress(experiment);
    while (!progress.isFinished()) {
      Round round = progress.nextRound(roundSteps);
      try {
        progress.add(round, advance(round));
      } catch (Divergence divergence) {
        progress.diverged(divergence);
      }
    }
    return progress;
  }

  private Tally advance(Round round) {
    List<CompletableFuture<Tally>> shares =
        IntStream.range(0, threads)
            .mapToObj(
                thread ->
                    CompletableFuture.supplyAsync(
                        () -> advance(round, thread), task -> new Thread(task, "isst").start()))
            .toList();
    try {
      CompletableFuture.allOf(shares.toArray(CompletableFuture[]::new)).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    Tally tally = shares.get(0).join();
    shares.stream().skip(1).forEach(share -> tally.addWalkers(share.join()));
    return tally;
  }

  private Tally advance(Round round, int thread) {
    RoundRunner runner = new RoundRunner(experiment, round);
    for (int b = thread; b < batches.size(); b += threads) {
      int first = b * RoundRunner.batchSize();
      int count = Math.min(RoundRunner.batchSize(), experiment.walkers() - first);
      List<Walker> walkers =
          round.startsWalkers() ? runner.newWalkers(first, count) : batches.get(b);
      batches.set(b, runner.advance(first, walkers, SampleSink.NONE));
    }
    return runner.tally();
  }
}
