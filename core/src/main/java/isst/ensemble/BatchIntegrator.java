package isst.ensemble;

import isst.model.Batch;
import isst.simd.LaneArray;
import java.util.List;

/** Moves a batch of walkers, and adds its own diagnostics to a tally. For one thread. */
public interface BatchIntegrator extends AutoCloseable {
  /** The walkers' positions and energies. */
  Batch batch();

  /** Takes in walkers whose ids start at {@code first}, after so many steps of the pass. */
  void load(int first, List<Walker> walkers, long stepsMade);

  /**
   * Makes a step, up to the new energies.
   *
   * @throws Divergence if a walker cannot go on
   */
  void step(long step);

  /** Writes the sample at the current position, in the rows that {@link SumIndex} names. */
  void sample(LaneArray sample);

  /** Finishes a step, after any sample has been taken. */
  void endStep(long step);

  /** Returns the walkers, each with its samples that are not yet in the closed sums. */
  List<Walker> unload(List<double[]> waiting);

  @Override
  void close();
}
