package isst.model;

/** The density exp(−U) of a model in which it integrates to exactly one, and can be drawn from. */
public interface ExactPrior {
  /**
   * Writes an independent draw, in the engine's coordinates, all of which are finite. It depends on
   * {@code random} alone, and any number of threads may call this at once.
   */
  void draw(double[] position, Randomness random);
}
