package isst.engine;

import isst.client.Gathering;
import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.model.Batch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/**
 * Moves several batches at once, a thread to each, so that a {@link Gathering} can give a client
 * all their walkers in one call.
 */
final class SideBySide {
  /** This bounds the threads of a task. */
  private static final int MOST_WALKERS = 256;

  private SideBySide() {}

  /** Does what {@link Round#map} does. */
  static RoundResult map(Round round, int first, int end, WalkerStore store) throws IOException {
    int stop = Math.min(end, first + MOST_WALKERS);
    RoundResult result = together(round, first, stop, store);
    while (stop < end && !(result instanceof RoundResult.Diverged)) {
      int next = stop;
      stop = Math.min(end, next + MOST_WALKERS);
      result = result.plus(together(round, next, stop, store));
    }
    return result;
  }

  private static RoundResult together(Round round, int first, int end, WalkerStore store)
      throws IOException {
    List<HeldBatch> batches = new ArrayList<>();
    for (int next = first; next < end; next += Batch.size()) {
      int count = Math.min(Batch.size(), end - next);
      batches.add(
          new HeldBatch(next, count, round.startsWalkers() ? List.of() : store.read(next, count)));
    }
    Gathering gathering = new Gathering(batches.size());
    List<Callable<RoundResult>> tasks = new ArrayList<>();
    for (HeldBatch batch : batches) {
      tasks.add(() -> batch.advance(round, gathering));
    }
    RoundResult result =
        new Threads(batches.size())
            .mapReduce(tasks, RoundResult::plus, RoundResult.Diverged.class::isInstance);
    if (!(result instanceof RoundResult.Diverged)) {
      for (HeldBatch batch : batches) {
        batch.handTo(store);
      }
    }
    return result;
  }

  /** Holds a batch and its samples, since the real store takes batches one after another. */
  private static final class HeldBatch implements WalkerStore {
    private final int first;
    private final int count;
    private final List<Kept> samples = new ArrayList<>();
    private List<Walker> walkers;

    private record Kept(int placeInBatch, double[] sample, double[] position) {}

    HeldBatch(int first, int count, List<Walker> walkers) {
      this.first = first;
      this.count = count;
      this.walkers = walkers;
    }

    RoundResult advance(Round round, Gathering gathering) throws IOException {
      try (Gathering.Member unused = gathering.join(first)) {
        return round.mapInTurn(first, first + count, this);
      }
    }

    @Override
    public List<Walker> read(int firstId, int wanted) {
      return walkers;
    }

    @Override
    public void keep(int placeInBatch, double[] sample, Supplier<double[]> position) {
      samples.add(new Kept(placeInBatch, sample, position.get()));
    }

    @Override
    public void write(int firstId, List<Walker> moved) {
      walkers = moved;
    }

    void handTo(WalkerStore store) throws IOException {
      samples.forEach(kept -> store.keep(kept.placeInBatch, kept.sample, kept::position));
      store.write(first, walkers);
    }
  }
}
