package isst.model.custom;

/**
 * A {@link Potential} that takes several walkers at once, so that its loops can use SIMD.
 *
 * <p>Coordinate {@code k} of the walker in lane {@code l} is at {@code k * lanes + l}, in positions
 * and gradients alike. The number of lanes depends on the processor. It is a multiple of the length
 * of {@code DoubleVector.SPECIES_PREFERRED} in every call that isst makes. Every lane holds a
 * walker's position, and a lane's results must not depend on the other lanes.
 */
public interface LanePotential extends Potential {
  /** Writes or adds each lane's energy V and its gradient. Both arrays arrive filled with zeros. */
  void energies(int lanes, double[] positions, double[] energies, double[] gradients);

  /**
   * As {@link #energies}, for the untempered part U. Unless this is overridden, {@link #untempered}
   * is used.
   */
  default void untemperedEnergies(
      int lanes, double[] positions, double[] energies, double[] gradients) {}

  /** Calls {@link #energies} with one lane, which is handy in tests. isst does not call this. */
  @Override
  default double energy(double[] position, double[] gradient) {
    double[] energy = new double[1];
    energies(1, position, energy, gradient);
    return energy[0];
  }
}
