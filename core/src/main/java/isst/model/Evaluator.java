package isst.model;

/**
 * Evaluates a model on a batch, for one thread.
 *
 * <p>A lane's results must depend on that lane's position alone: not on its neighbours, the vector
 * width or earlier calls. None of the methods should allocate.
 */
public interface Evaluator extends AutoCloseable {
  /** Overwrites the batch's energies and gradients from its position, which it leaves unchanged. */
  void evaluate(Batch batch);

  /**
   * Writes one row of {@code values} for each of the model's observables. The batch's energy is
   * that of its position, but the last evaluation may have been of another batch.
   */
  default void observe(Batch batch, double[] values) {}

  /**
   * Writes one row of {@code values} for each of the model's {@link Model#elements}. It is called
   * only just after {@link #observe}, on the same batch.
   */
  default void observeElements(Batch batch, double[] values) {}

  /**
   * Wraps periodic coordinates, which could otherwise drift without bound, back toward the origin.
   * The engine calls this every few dozen steps, just before {@link #evaluate}.
   */
  default void wrap(Batch batch) {}

  /**
   * Says that walkers belong at untempered energies up to this, however far that is in the prior's
   * tail. It matters only to a {@link GuardedEvaluator}.
   */
  default void reach(double untempered) {}

  /** How many errors a {@link GuardedEvaluator} has turned into rejections. */
  default long failures() {
    return 0;
  }

  /** How many more points the user's function has been asked for, to give finite differences. */
  default long differences() {
    return 0;
  }

  /** Releases whatever the evaluator holds, such as another program. */
  @Override
  default void close() {}
}
