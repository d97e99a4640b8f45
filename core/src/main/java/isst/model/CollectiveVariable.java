package isst.model;

/**
 * An observable with a gradient, so that a force can act along it. It is for one thread, and the
 * rules of {@link Evaluator} apply.
 *
 * <p>To add a potential f(s), call {@link #measure}, and pass f′(s) to {@link #addGradient}.
 */
public interface CollectiveVariable {
  /** Returns a row with each walker's value. The array is reused by the next call. */
  double[] measure(Batch batch);

  /**
   * Adds each walker's factor times the variable's gradient at the position that was last measured.
   * Where the variable has a cusp, as an RMSD has at zero, nothing is added.
   *
   * @param factors one factor per lane
   * @param gradient the array to add to, laid out like the batch's positions
   */
  void addGradient(Batch batch, double[] factors, double[] gradient);
}
