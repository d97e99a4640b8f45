package isst.model;

/** A prior density exp(−U) that is normalised and can be sampled directly. */
public interface ExactPrior {
  /**
   * Writes an independent draw, in the engine's coordinates, all of which are finite. It depends on
   * {@code random} alone, and any number of threads may call this at once.
   */
  void draw(double[] position, Randomness random);

  /**
   * Returns the coordinates whose values at a position are beyond about 10¹⁰⁰, or as near to a
   * bound as 10⁻¹⁰⁰. A formula of them may soon overflow.
   */
  default int[] extremeCoordinates(double[] position) {
    return new int[0];
  }
}
