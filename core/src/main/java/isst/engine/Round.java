package isst.engine;

import isst.ensemble.Divergence;
import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.input.Binary;
import isst.model.Batch;
import isst.model.Trait;
import isst.search.FoundWells;
import isst.search.SearchPhase;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * One map and reduce: the steps of a pass after {@code from}, up to and including {@code to}, for
 * every walker.
 */
public record Round(Pass pass, long from, long to) implements Binary.Writable {
  /** Whether the walkers are new, so that there is no state to read. */
  public boolean startsWalkers() {
    return from == 0 && pass.hasNewWalkers();
  }

  /**
   * The map: takes the walkers with ids from {@code first} up to {@code end} through this round.
   *
   * @throws java.util.concurrent.CancellationException if this thread is interrupted
   */
  public RoundResult map(int first, int end, WalkerStore store) throws IOException {
    return pass.experiment().model().is(Trait.GATHERS_WALKERS) && end - first > Batch.size()
        ? SideBySide.map(this, first, end, store)
        : mapInTurn(first, end, store);
  }

  /** The same on this thread, one batch after another. */
  RoundResult mapInTurn(int first, int end, WalkerStore store) throws IOException {
    try {
      return pass.phase() instanceof SearchPhase phase
          ? new RoundResult.Searched(search(phase, first, end, store))
          : new RoundResult.Tallied(BatchLoop.advance(this, first, end, store));
    } catch (Divergence divergence) {
      return new RoundResult.Diverged(String.valueOf(divergence.getMessage()));
    }
  }

  private FoundWells search(SearchPhase phase, int first, int end, WalkerStore store)
      throws IOException {
    FoundWells found = FoundWells.none();
    for (int next = first; next < end; next += Batch.size()) {
      List<Walker> walkers = store.read(next, Math.min(Batch.size(), end - next));
      found = found.plus(phase.map(pass, from, to, next, walkers));
      // The walkers have not moved, but each checkpoint has its own copy in case one is damaged.
      store.write(next, walkers);
    }
    return found;
  }

  /** Returns how many raw samples each walker has kept after a step of the pass. */
  public long samplesAfter(long step) {
    return pass.isProduction() ? pass.experiment().samplesIn(step) : 0;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    pass.write(out);
    out.writeLong(from);
    out.writeLong(to);
  }

  /** Reads what {@link #write} wrote. */
  public static Round read(ByteBuffer in, Experiment experiment) {
    return new Round(Pass.read(in, Plan.of(experiment)), in.getLong(), in.getLong());
  }
}
