package isst.ensemble;

import isst.estimate.SumIndex;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.RandomLanes;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds one batch of walkers at a time, one to a lane, for any sampler to move. Not thread-safe.
 */
public final class WalkerLanes implements AutoCloseable {
  private static final Tally.Statistic FAILURES = new Tally.Statistic("failures in the tail", 1);
  private static final Tally.Statistic DIFFERENCES = new Tally.Statistic("finite differences", 1);

  public final Batch batch;
  public final Evaluator evaluator;
  public final RandomLanes random = new RandomLanes();

  /** The row of each walker's stored β, for a sampler that carries one between rounds. */
  public final double[] beta = new LaneArray(1).values;

  private final Tally tally;
  private final RoundTrips trips;
  private final double[] observables;
  private List<LaneArray> memory = List.of();
  private int first;
  private long failuresAtLoad;
  private long differencesAtLoad;

  /** Creates empty lanes, whose walkers' round trips are added to a tally. */
  public WalkerLanes(Model model, Tally tally) {
    batch = new Batch(model);
    evaluator = model.newEvaluator();
    // A sampler that can reject a point lowers this. Any other must follow its walkers anywhere.
    evaluator.reach(Double.POSITIVE_INFINITY);
    this.tally = tally;
    trips = new RoundTrips(tally);
    observables = new LaneArray(model.observables().size()).values;
  }

  /** Returns how many of a tally's steps met one of the {@link Evaluator#failures}. */
  public static long failuresIn(Tally tally) {
    return (long) tally.sums(FAILURES).value(0, 0);
  }

  /** Returns the {@link Evaluator#differences} of a tally's steps. */
  public static long differencesIn(Tally tally) {
    return (long) tally.find(DIFFERENCES).value(0, 0);
  }

  /** The id of the walker in lane 0. The others follow in order. */
  public int first() {
    return first;
  }

  /**
   * Loads walkers that have made {@code stepsMade} steps of the pass, and prepares their sampler.
   */
  public void load(int firstId, List<Walker> walkers, long stepsMade, BatchSampler sampler) {
    first = firstId;
    memory = sampler.freshMemory();
    batch.load(
        walkers,
        (walker, lane) -> {
          batch.set(lane, walker.position(), walker.velocity());
          random.restore(lane, walker.random());
          beta[lane] = walker.beta();
          trips.legs[lane] = stepsMade == 0 ? 0 : walker.leg();
          restoreMemory(lane, walker.memory());
        });
    sampler.begin(stepsMade);
    // Loading evaluates the walkers again, as often as there are rounds, so it must not count.
    failuresAtLoad = evaluator.failures();
    differencesAtLoad = evaluator.differences();
  }

  /** A walker that is new to this sampler has nothing stored, and keeps the fresh values. */
  private void restoreMemory(int lane, double[] stored) {
    int next = 0;
    for (LaneArray array : memory) {
      for (int row = 0; row < array.rows && next < stored.length; row++) {
        array.set(row, lane, stored[next++]);
      }
    }
  }

  /** Notes whether a walker is at either end of the ladder, to count its round trips. */
  public void visit(int lane, boolean hot, boolean cold) {
    trips.visit(lane, hot, cold);
  }

  /** Writes the energy and the observables to their rows of a sample. */
  public void observe(LaneArray sample) {
    evaluator.observe(batch, observables);
    sample.setRows(SumIndex.ENERGY, batch.energy);
    sample.setRows(SumIndex.ENERGY + 1, observables);
  }

  /** Returns the walkers, each with its samples that are not yet in the closed sums. */
  public List<Walker> unload(List<double[]> waiting) {
    count(FAILURES, evaluator.failures() - failuresAtLoad);
    count(DIFFERENCES, evaluator.differences() - differencesAtLoad);
    return IntStream.range(0, batch.walkers)
        .mapToObj(
            lane ->
                new Walker(
                    batch.positionOf(lane),
                    batch.of(batch.velocity, lane),
                    random.save(lane),
                    beta[lane],
                    trips.legs[lane],
                    memory.stream()
                        .flatMapToDouble(rows -> Arrays.stream(rows.lane(lane)))
                        .toArray(),
                    waiting.get(lane)))
        .toList();
  }

  private void count(Tally.Statistic statistic, long more) {
    if (more > 0) {
      tally.sums(statistic).row(0).add(0, (double) more);
    }
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
