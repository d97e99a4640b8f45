package isst.model;

/** An evaluator that forwards every call to another. Subclasses override what they change. */
public abstract class ForwardingEvaluator implements Evaluator {
  protected final Evaluator inner;

  protected ForwardingEvaluator(Evaluator inner) {
    this.inner = inner;
  }

  @Override
  public void evaluate(Batch batch) {
    inner.evaluate(batch);
  }

  @Override
  public void observe(Batch batch, double[] values) {
    inner.observe(batch, values);
  }

  @Override
  public void observeElements(Batch batch, double[] values) {
    inner.observeElements(batch, values);
  }

  @Override
  public void wrap(Batch batch) {
    inner.wrap(batch);
  }

  @Override
  public void reach(double untempered) {
    inner.reach(untempered);
  }

  @Override
  public long differences() {
    return inner.differences();
  }

  @Override
  public long failures() {
    return inner.failures();
  }

  @Override
  public void close() {
    inner.close();
  }
}
