package isst.molecule.setup;

import isst.molecule.Bonding;
import isst.molecule.Topology;
import isst.molecule.probe.Probes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The energy of the dihedral terms about one bond, as its two sides turn rigidly. */
public final class TorsionProfile {
  private static final int DEGREES = 360;

  /** A bond in a ring of up to this many atoms cannot rotate. */
  private static final int LARGEST_RIGID_RING = 7;

  /** The energy in kJ/mol at each whole degree from 0 to 359. */
  private final double[] energies = new double[DEGREES];

  /**
   * The range of angles that torsional barriers separate from a given angle.
   *
   * @param angle the angle of the isomer's energy minimum, in degrees
   * @param probability the isomer's Boltzmann probability, from the dihedral terms alone
   * @param barrier the lower of the barriers in the two directions of rotation, in kJ/mol
   */
  public record Isomer(double angle, double probability, double barrier) {}

  /**
   * Computes the profile along a dihedral. It is flat unless the dihedral is proper and its central
   * bond can rotate.
   */
  TorsionProfile(Topology topology, double[] position, List<Integer> atoms) {
    Bonding bonding = new Bonding(topology);
    List<Integer> axis = atoms.subList(1, 3);
    if (!isProper(atoms, bonding)
        || bonding.isInRing(axis.get(0), axis.get(1), LARGEST_RIGID_RING)) {
      return;
    }
    double start = Probes.dihedralAt(position, atoms);
    for (Torsion term : Torsion.allOf(topology)) {
      if (term.atoms().subList(1, 3).containsAll(axis) && isProper(term.atoms(), bonding)) {
        double offset = Probes.dihedralAt(position, term.atoms()) - start;
        for (int degree = 0; degree < DEGREES; degree++) {
          energies[degree] += term.energy().applyAsDouble(Math.toRadians(degree + offset));
        }
      }
    }
  }

  private static boolean isProper(List<Integer> atoms, Bonding bonding) {
    return IntStream.range(0, 3).allMatch(n -> bonding.joins(atoms.get(n), atoms.get(n + 1)));
  }

  /**
   * Returns the isomer that cannot be reached from {@code angle}, in degrees, without rising by
   * more than {@code climb} kJ/mol. Its probability is computed at {@code beta}.
   */
  public Optional<Isomer> beyond(double angle, double climb, double beta) {
    int start = (int) Math.round(angle);
    int[] walls =
        IntStream.range(start, start + DEGREES).filter(at -> at(at) > at(start) + climb).toArray();
    if (walls.length == 0) {
      return Optional.empty();
    }
    int from = walls[0];
    int to = walls[walls.length - 1];
    int lowest =
        IntStream.rangeClosed(from, to)
            .boxed()
            .min(Comparator.comparingDouble(this::at))
            .orElseThrow();
    return Optional.of(
        new Isomer(
            Math.IEEEremainder(lowest, DEGREES) + 0.0,
            weight(from, to, beta, lowest) / weight(0, DEGREES - 1, beta, lowest),
            Math.min(highest(from, lowest), highest(lowest, to)) - at(start)));
  }

  private double weight(int from, int to, double beta, int zero) {
    return IntStream.rangeClosed(from, to)
        .mapToDouble(degree -> StrictMath.exp(-beta * (at(degree) - at(zero))))
        .reduce(0, Double::sum);
  }

  private double highest(int from, int to) {
    return IntStream.rangeClosed(from, to).mapToDouble(this::at).max().orElseThrow();
  }

  private double at(int degree) {
    return energies[Math.floorMod(degree, DEGREES)];
  }
}
