package isst.model;

/** A prior density exp(−U) that is normalised and can be sampled directly. */
public interface ExactPrior {
  /**
   * Every coordinate but the periodic ones has this value in a draw that double precision cannot
   * hold. The likelihood is zero there. The value's square is still finite.
   */
  double OVERFLOW = 1e140;

  /**
   * Writes an independent draw, in the engine's coordinates, all of which are finite. It depends on
   * {@code random} alone, and any number of threads may call this at once.
   */
  void draw(double[] position, Randomness random);

  /**
   * Returns the coordinates that are near the end of double precision at a position: those beyond
   * 10¹⁰⁰ or within 10⁻¹⁰⁰ of their one bound, and scales that leave another coordinate few digits.
   */
  default int[] extremeCoordinates(double[] position) {
    return new int[0];
  }
}
