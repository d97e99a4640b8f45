package isst.molecule.force;

import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import java.util.List;

/**
 * The generalised Born solvent of Onufriev, Bashford and Case (their model II), with the ACE
 * surface term.
 *
 * <p>Beyond a cut-off, a pair is screened as if it were at the cut-off, so that screening stops
 * where the Coulomb force does. Born radii take no notice of the cut-off.
 */
public final class Obc2 {
  /** What is taken off an intrinsic radius before descreening, in nm. */
  public static final double OFFSET = 0.009;

  /** The Coulomb constant times (1/ε of water − 1/ε of the solute). */
  public static final double SCREENING = Topology.COULOMB * (1 / 78.5 - 1);

  private static final double SURFACE_TENSION = 2.25936; // kJ/mol/nm²
  private static final double PROBE_RADIUS = 0.14; // nm
  private static final double BETA = 0.8;
  private static final double GAMMA = 4.85;

  private Obc2() {}

  /** The radius of the sphere inside which an atom is not descreened. */
  public static double innerRadius(Atom atom) {
    return atom.bornRadius() - OFFSET;
  }

  /** The radius of the sphere with which an atom descreens others. */
  public static double screeningRadius(Atom atom) {
    return innerRadius(atom) * atom.bornScreening();
  }

  /** The argument of the tanh in the Born radius, given the descreening integral. */
  public static double burial(Atom atom, double integral) {
    double psi = integral * innerRadius(atom);
    return psi * (1 + psi * (GAMMA * psi - BETA));
  }

  /** The Born radius, given the tanh of the {@link #burial}. */
  public static double bornRadius(Atom atom, double tanh) {
    return 1 / (1 / innerRadius(atom) - tanh / atom.bornRadius());
  }

  /** The derivative of the Born radius by the descreening integral. */
  public static double bornRadiusSlope(Atom atom, double integral, double tanh, double born) {
    double psi = integral * innerRadius(atom);
    double burialSlope = innerRadius(atom) * (1 + psi * (3 * GAMMA * psi - 2 * BETA));
    return born * born * (1 - tanh * tanh) * burialSlope / atom.bornRadius();
  }

  /** An atom's own polarisation energy, which varies as the inverse of its Born radius. */
  public static double selfEnergy(Atom atom, double born) {
    return SCREENING * atom.charge() * atom.charge() / (2 * born);
  }

  /** An atom's surface energy, which varies as the inverse sixth power of its Born radius. */
  public static double surfaceEnergy(Atom atom, double born) {
    double reach = atom.bornRadius() + PROBE_RADIUS;
    double ratio = atom.bornRadius() / born;
    double cube = ratio * ratio * ratio;
    return 4 * Math.PI * SURFACE_TENSION * reach * reach * cube * cube;
  }

  /** The constant that takes from each pair's screening its long-range value at the cut-off. */
  public static double shift(List<Atom> atoms, double cutoff) {
    double products = 0;
    double earlier = 0;
    for (Atom atom : atoms) {
      products += earlier * atom.charge();
      earlier += atom.charge();
    }
    return -SCREENING * products / cutoff;
  }

  static double energy(List<Atom> atoms, double cutoff, Geometry geometry) {
    int count = atoms.size();
    double[] born = new double[count];
    double[] bornSlope = new double[count];
    double[] byBorn = new double[count];
    double energy = shift(atoms, cutoff);
    for (int i = 0; i < count; i++) {
      Atom atom = atoms.get(i);
      double integral = 0;
      for (int j = 0; j < count; j++) {
        integral += j == i ? 0 : Shell.of(atom, atoms.get(j), geometry.distance(i, j)).integral();
      }
      double tanh = StrictMath.tanh(burial(atom, integral));
      born[i] = bornRadius(atom, tanh);
      bornSlope[i] = bornRadiusSlope(atom, integral, tanh, born[i]);
      double self = selfEnergy(atom, born[i]);
      double surface = surfaceEnergy(atom, born[i]);
      energy += self + surface;
      byBorn[i] = -(self + 6 * surface) / born[i];
    }
    energy += screenPairs(atoms, cutoff, born, byBorn, geometry);
    for (int i = 0; i < count; i++) {
      for (int j = 0; j < count; j++) {
        if (j != i) {
          double r = geometry.distance(i, j);
          double slope = Shell.of(atoms.get(i), atoms.get(j), r).slope();
          geometry.addDistanceSlope(i, j, r, byBorn[i] * bornSlope[i] * slope);
        }
      }
    }
    return energy;
  }

  /** Still's pair energy. Adds its gradient at fixed Born radii, and its derivatives by them. */
  private static double screenPairs(
      List<Atom> atoms, double cutoff, double[] born, double[] byBorn, Geometry geometry) {
    double energy = 0;
    for (int i = 0; i < born.length; i++) {
      for (int j = i + 1; j < born.length; j++) {
        double r = Math.min(geometry.distance(i, j), cutoff);
        double exponent = r * r / (4 * born[i] * born[j]);
        double damping = StrictMath.exp(-exponent);
        double square = r * r + born[i] * born[j] * damping;
        double pair = SCREENING * atoms.get(i).charge() * atoms.get(j).charge() / Math.sqrt(square);
        double bySquare = -pair / (2 * square);
        energy += pair;
        byBorn[i] += bySquare * damping * (1 + exponent) * born[j];
        byBorn[j] += bySquare * damping * (1 + exponent) * born[i];
        if (r < cutoff) {
          geometry.addDistanceSlope(i, j, r, bySquare * r * (2 - damping / 2));
        }
      }
    }
    return energy;
  }

  /**
   * The distances from an atom at which a neighbour's sphere, of radius s and centred r away,
   * covers it in part: from 1/near to 1/far.
   */
  private record Shell(double inner, double s, double r, double near, double far) {
    static Shell of(Atom atom, Atom neighbour, double r) {
      double inner = innerRadius(atom);
      double s = screeningRadius(neighbour);
      return new Shell(
          inner, s, r, 1 / Math.max(inner, Math.abs(r - s)), 1 / Math.max(inner, r + s));
    }

    /** The integral of 1/(4πd⁴) over the neighbour's sphere, outside the inner radius. */
    double integral() {
      double engulfed = s > r ? 1 / inner - near : 0;
      double squares = (s * s - r * r) * (near * near - far * far);
      return engulfed + (near - far) / 2 + (squares / 8 + StrictMath.log(far / near) / 4) / r;
    }

    /** The derivative of the integral by r. */
    double slope() {
      double squares = (s * s + r * r) * (near * near - far * far);
      return -(squares / 8 + StrictMath.log(far / near) / 4) / (r * r);
    }
  }
}
