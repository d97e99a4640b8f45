package isst.molecule.force;

import isst.input.InputException;
import isst.input.Text;
import isst.molecule.AtomNames;
import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A generalised Born solvent around one system, with Debye–Hückel screening by salt and the ACE
 * surface term. Immutable.
 *
 * <p>Beyond a cut-off, a pair is screened as if it were at the cut-off, so that screening stops
 * where the Coulomb force does. The Born radii are computed without a cut-off.
 */
public final class GeneralisedBorn {
  /** The {@link #screening} prefactor in water with no salt. */
  public static final double SCREENING = screening(1);

  /**
   * The term of the {@link #screening} prefactor that salt damps: the Coulomb constant over water's
   * permittivity.
   */
  public static final double IN_WATER = Topology.COULOMB / ImplicitSolvent.DIELECTRIC;

  private final List<BornAtom> atoms;
  private final Optional<Necks> necks;
  private final double kappa;

  /**
   * Assigns the solvent's parameters to the atoms.
   *
   * @throws InputException if an atom's radius or screening factor is outside the model's range
   */
  public GeneralisedBorn(Topology topology, ImplicitSolvent solvent) {
    List<Atom> given = topology.atoms();
    double[] radii = solvent.radii().of(topology);
    boolean necked = solvent.kind() == ImplicitSolvent.Kind.GBN2;
    for (int i = 0; i < radii.length; i++) {
      if (necked) {
        checkGbn2(given, i, radii[i]);
      } else {
        checkObc2(given, i, radii[i]);
      }
    }
    atoms =
        IntStream.range(0, radii.length)
            .mapToObj(i -> BornAtom.of(given.get(i), radii[i], solvent))
            .toList();
    necks = necked ? Optional.of(new Necks(radii)) : Optional.empty();
    kappa = solvent.kappa();
  }

  private static void checkObc2(List<Atom> atoms, int i, double radius) {
    double screening = atoms.get(i).bornScreening();
    if (!(radius > BornAtom.OBC2_OFFSET && screening >= 0)) {
      throw new InputException(
          "OBC2 needs a radius above %s nm and a screening factor of zero or more, but %s has %s nm and %s"
              .formatted(BornAtom.OBC2_OFFSET, AtomNames.describe(atoms, i), radius, screening));
    }
  }

  private static void checkGbn2(List<Atom> atoms, int i, double radius) {
    if (!(radius >= Necks.SMALLEST_RADIUS && radius <= Necks.LARGEST_RADIUS)) {
      throw new InputException(
          "GBn2 needs radii from %s to %s nm, but %s has %s nm: choose other radii, or obc2"
              .formatted(
                  Necks.SMALLEST_RADIUS,
                  Necks.LARGEST_RADIUS,
                  AtomNames.describe(atoms, i),
                  Text.round(radius, 4)));
    }
  }

  public List<BornAtom> atoms() {
    return atoms;
  }

  /** The neck correction, which only GBn2 has. */
  public Optional<Necks> necks() {
    return necks;
  }

  /** The inverse Debye length in 1/nm, which is zero in pure water. */
  public double kappa() {
    return kappa;
  }

  /**
   * Returns the prefactor of q₁q₂/f in a pair's solvation energy, where f is Still's effective
   * distance and {@code damping} is exp(−κf).
   */
  public static double screening(double damping) {
    return Topology.COULOMB * (damping / ImplicitSolvent.DIELECTRIC - 1);
  }

  /**
   * Returns −f² dV/df for two unit charges at the effective distance f. Without salt, this equals
   * the {@link #screening} prefactor.
   */
  public double steepness(double damping, double f) {
    return screening(damping * (1 + kappa * f));
  }

  /**
   * Returns the constant energy shift for a cut-off: minus the sum of every pair's solvation energy
   * with its effective distance set to the cut-off.
   */
  public double shift(double cutoff) {
    if (Double.isInfinite(cutoff)) {
      return 0;
    }
    double products = 0;
    double earlier = 0;
    for (BornAtom atom : atoms) {
      products += earlier * atom.charge();
      earlier += atom.charge();
    }
    return -screening(damping(cutoff)) * products / cutoff;
  }

  private double damping(double f) {
    return StrictMath.exp(-kappa * f);
  }

  double energy(double cutoff, Geometry geometry) {
    int count = atoms.size();
    double[] born = new double[count];
    double[] bornSlope = new double[count];
    double[] byBorn = new double[count];
    double energy = shift(cutoff);
    for (int i = 0; i < count; i++) {
      BornAtom atom = atoms.get(i);
      double integral = 0;
      for (int j = 0; j < count; j++) {
        integral += j == i ? 0 : integral(i, j, geometry.distance(i, j));
      }
      double tanh = StrictMath.tanh(atom.burial(integral));
      born[i] = atom.bornRadius(tanh);
      bornSlope[i] = atom.bornRadiusSlope(integral, tanh, born[i]);
      double damping = damping(born[i]);
      double surface = atom.surfaceEnergy(born[i]);
      energy += atom.selfEnergy(screening(damping), born[i]) + surface;
      byBorn[i] = -(atom.selfEnergy(steepness(damping, born[i]), born[i]) + 6 * surface) / born[i];
    }
    energy += screenPairs(cutoff, born, byBorn, geometry);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        if (j != i) {
          double r = geometry.distance(i, j);
          geometry.addDistanceSlope(i, j, r, byBorn[i] * bornSlope[i] * slope(i, j, r));
        }
      }
    }
    return energy;
  }

  /** Returns the contribution of atom j, at distance r, to the descreening integral of atom i. */
  private double integral(int i, int j, double r) {
    double sphere = Shell.of(atoms.get(i), atoms.get(j), r).integral();
    return necks.isEmpty() ? sphere : sphere + necks.get().of(i, j).integral(r);
  }

  private double slope(int i, int j, double r) {
    double sphere = Shell.of(atoms.get(i), atoms.get(j), r).slope();
    return necks.isEmpty() ? sphere : sphere + necks.get().of(i, j).slope(r);
  }

  /**
   * Returns the sum of Still's pair energies. Adds their gradient at fixed Born radii to {@code
   * geometry}, and their derivatives with respect to the radii to {@code byBorn}.
   */
  private double screenPairs(double cutoff, double[] born, double[] byBorn, Geometry geometry) {
    double energy = 0;
    for (int i = 0; i < born.length; i++) {
      for (int j = i + 1; j < born.length; j++) {
        double r = Math.min(geometry.distance(i, j), cutoff);
        double exponent = r * r / (4 * born[i] * born[j]);
        double overlap = StrictMath.exp(-exponent);
        double square = r * r + born[i] * born[j] * overlap;
        double f = Math.sqrt(square);
        double damping = damping(f);
        double own = atoms.get(i).charge();
        double other = atoms.get(j).charge();
        energy += screening(damping) * own * other / f;
        double bySquare = -(steepness(damping, f) * own * other / f) / (2 * square);
        byBorn[i] += bySquare * overlap * (1 + exponent) * born[j];
        byBorn[j] += bySquare * overlap * (1 + exponent) * born[i];
        if (r < cutoff) {
          geometry.addDistanceSlope(i, j, r, bySquare * r * (2 - overlap / 2));
        }
      }
    }
    return energy;
  }

  /**
   * The range of distances from an atom over which a neighbour's sphere, of radius s and centred r
   * away, partly covers a shell around the atom. {@code near} and {@code far} are the reciprocals
   * of the range's ends.
   */
  private record Shell(double inner, double s, double r, double near, double far) {
    static Shell of(BornAtom atom, BornAtom neighbour, double r) {
      double inner = atom.innerRadius();
      double s = neighbour.screeningRadius();
      // A sphere that ends inside the inner radius adds nothing, even if s is negative.
      return r + s < inner
          ? new Shell(inner, s, r, 1 / inner, 1 / inner)
          : new Shell(inner, s, r, 1 / Math.max(inner, Math.abs(r - s)), 1 / (r + s));
    }

    /** The integral of 1/(4πd⁴) over the neighbour's sphere, outside the inner radius. */
    double integral() {
      double engulfed = s > r ? 1 / inner - near : 0;
      double squares = (s * s - r * r) * (near * near - far * far);
      return engulfed + (near - far) / 2 + (squares / 8 + StrictMath.log(far / near) / 4) / r;
    }

    /** The derivative of the integral with respect to r. */
    double slope() {
      double squares = (s * s + r * r) * (near * near - far * far);
      return -(squares / 8 + StrictMath.log(far / near) / 4) / (r * r);
    }
  }
}
