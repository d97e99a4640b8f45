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

  /** A bond in a ring of up to so many atoms cannot turn. */
  private static final int LARGEST_RIGID_RING = 7;

  /** In kJ/mol, at each whole degree from zero. */
  private final double[] energies = new double[DEGREES];

  /**
   * What lies behind a barrier.
   *
   * @param angle of its lowest point, in degrees
   * @param share of the probability, by the dihedral terms alone
   * @param barrier the lower of the two ways there, in kJ/mol
   */
  public record Isomer(double angle, double share, double barrier) {}

  /**
   * Takes the profile along a dihedral, which is flat unless that is about a bond that can turn.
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
   * Returns what cannot be reached from an angle in degrees without climbing so many kJ/mol, with
   * its share at a β.
   */
  public Optional<Isomer> beyond(double angle, double climb, double beta) {
    int home = (int) Math.round(angle);
    int[] walls =
        IntStream.range(home, home + DEGREES).filter(at -> at(at) > at(home) + climb).toArray();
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
            Math.min(highest(from, lowest), highest(lowest, to)) - at(home)));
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
