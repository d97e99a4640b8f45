package isst.ensemble;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** Where a backend keeps walkers between rounds. Batches come and go in order of id. */
public interface WalkerStore {
  /** Returns {@code count} walkers with consecutive ids, starting at {@code first}. */
  List<Walker> read(int first, int count) throws IOException;

  /** Takes the next raw sample of one of the batch's walkers, and a way to get its position. */
  default void keep(int placeInBatch, double[] sample, Supplier<double[]> position) {}

  /** Stores a batch of walkers at the end of its round. */
  void write(int first, List<Walker> walkers) throws IOException;
}
