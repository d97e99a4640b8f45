package isst.model;

import isst.input.InputException;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * Keeps a user's function out of the prior's far tail, where it may never have been meant to work.
 *
 * <p>The prior is evaluated first. Where it is zero, the function is not called. Where it is
 * negligible, an error in the function is counted and goes no further. Either point is rejected: V
 * and U are infinite there, and the gradients and observables are zero. An error in the observables
 * alone comes after the move, so the point stays and they count as zero.
 */
public final class GuardedEvaluator extends ForwardingEvaluator {
  private final Consumer<Batch> prior;
  private final PriorTail ownTail;

  /** The walkers that the function is given, in the first lanes. */
  private final Batch given;

  /** For each lane of {@link #given}, that walker's lane in the caller's batch. */
  private final int[] lanes = new int[Lanes.COUNT];

  private final LaneArray observed;
  private PriorTail tail;

  /** How many elements of {@link #lanes} are in use. */
  private int admitted;

  private long failures;

  /** Calls the function for the admitted walkers from {@code from} up to {@code to}. */
  private interface Call {
    void make(int from, int to);
  }

  /**
   * Creates a guard.
   *
   * @param prior writes U and its gradient. It may also write an infinite V, to rule a point out.
   * @param function writes V and its gradient, and observes. It throws {@link InputException} for
   *     an error in the user's code.
   */
  public GuardedEvaluator(Model model, PriorTail tail, Consumer<Batch> prior, Evaluator function) {
    super(function);
    this.prior = prior;
    this.tail = tail;
    ownTail = tail;
    given = new Batch(model.dimension());
    observed = new LaneArray(model.observables().size());
  }

  @Override
  public void reach(double untempered) {
    tail = ownTail.reaching(untempered);
  }

  @Override
  public long failures() {
    return failures;
  }

  @Override
  public void evaluate(Batch batch) {
    Arrays.fill(batch.energy, 0);
    Arrays.fill(batch.untemperedEnergy, 0);
    prior.accept(batch);
    admitted = 0;
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (isZero(batch.untemperedEnergy[lane])) {
        reject(batch, lane);
      } else if (batch.energy[lane] == 0) {
        lanes[admitted++] = lane;
      }
    }
    try {
      evaluate(batch, 0, admitted);
    } catch (InputException error) {
      retryAlone(
          batch, error, (from, to) -> evaluate(batch, from, to), lane -> reject(batch, lane));
    }
  }

  private void evaluate(Batch batch, int from, int to) {
    if (to - from == batch.walkers) {
      inner.evaluate(batch);
    } else if (to > from) {
      inner.evaluate(pack(batch, from, to));
      for (int i = from; i < to; i++) {
        batch.energy[lanes[i]] = given.energy[i - from];
        copyLane(given.gradient, i - from, batch.gradient, lanes[i]);
      }
    }
  }

  @Override
  public void observe(Batch batch, double[] values) {
    Arrays.fill(values, 0);
    admitted = 0;
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (!isZero(batch.untemperedEnergy[lane])) {
        lanes[admitted++] = lane;
      }
    }
    try {
      observe(batch, values, 0, admitted);
    } catch (InputException error) {
      Arrays.fill(values, 0);
      retryAlone(batch, error, (from, to) -> observe(batch, values, from, to), lane -> {});
    }
  }

  private void observe(Batch batch, double[] values, int from, int to) {
    if (to - from == batch.walkers) {
      inner.observe(batch, values);
    } else if (to > from) {
      inner.observe(pack(batch, from, to), observed.values);
      for (int i = from; i < to; i++) {
        copyLane(observed.values, i - from, values, lanes[i]);
      }
    }
  }

  private boolean isZero(double untempered) {
    return !(untempered < Math.min(tail.zero(), Model.FORBIDDEN));
  }

  /**
   * Finds the walkers that caused an error, by calling the function for each alone.
   *
   * @throws InputException unless the prior is negligible at each of them. An error that no walker
   *     causes alone, such as a result of the wrong shape, is thrown too.
   */
  private void retryAlone(Batch batch, InputException error, Call call, IntConsumer onFailure) {
    long before = failures;
    for (int i = 0; i < admitted; i++) {
      try {
        call.make(i, i + 1);
      } catch (InputException own) {
        if (batch.untemperedEnergy[lanes[i]] <= tail.negligible()) {
          throw own;
        }
        failures++;
        onFailure.accept(lanes[i]);
      }
    }
    if (failures == before) {
      throw error;
    }
  }

  private Batch pack(Batch batch, int from, int to) {
    given.walkers = to - from;
    for (int i = from; i < to; i++) {
      given.energy[i - from] = batch.energy[lanes[i]];
      copyLane(batch.position, lanes[i], given.position, i - from);
    }
    return given;
  }

  private static void copyLane(double[] source, int from, double[] target, int to) {
    for (int row = 0; row < source.length; row += Lanes.COUNT) {
      target[row + to] = source[row + from];
    }
  }

  private static void reject(Batch batch, int lane) {
    batch.ruleOut(lane, Double.POSITIVE_INFINITY);
  }
}
