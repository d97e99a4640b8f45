package isst.molecule;

import java.util.List;

/**
 * A molecular system with every parameter resolved, whatever format it came from. Atom indices
 * count from zero.
 *
 * @param lennardJones the parameters, indexed by the two atoms' {@link Atom#type}; symmetric, and
 *     only the types in use
 * @param exclusions pairs left out of the Lennard-Jones and Coulomb sums, 1–4 pairs included; each
 *     once, the lower index first
 * @param constraints distances that the files fix, whatever the configuration adds to them
 */
public record Topology(
    List<Atom> atoms,
    LennardJones[][] lennardJones,
    List<Exclusion> exclusions,
    List<Pair> pairs,
    List<Bond> bonds,
    List<Constraint> constraints,
    List<Angle> angles,
    List<PeriodicDihedral> periodicDihedrals,
    List<RyckaertBellemans> ryckaertBellemans,
    List<HarmonicImproper> impropers,
    List<Cmap> cmaps) {

  /** The most atoms that a system may have. */
  public static final int MAX_ATOMS = 5_000;

  /**
   * Where residue numbers are ambiguous, a residue with at most this many atoms is taken for
   * solvent.
   */
  public static final int WATER_ATOMS = 3;

  /** The Coulomb constant 1/(4πε₀), in kJ mol⁻¹ nm e⁻². */
  public static final double COULOMB = 138.935458;

  /** Returns a topology with no force field, for atoms whose forces another program computes. */
  public static Topology bare(List<Atom> atoms, List<Bond> bonds, List<Constraint> constraints) {
    return new Topology(
        atoms,
        new LennardJones[0][0],
        List.of(),
        List.of(),
        bonds,
        constraints,
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        List.of());
  }

  Topology withAtoms(List<Atom> others) {
    return new Topology(
        others,
        lennardJones,
        exclusions,
        pairs,
        bonds,
        constraints,
        angles,
        periodicDihedrals,
        ryckaertBellemans,
        impropers,
        cmaps);
  }

  /**
   * One atom.
   *
   * @param residue the residue's index in the whole system, from zero
   * @param residueNumber the residue's number as the files give it
   * @param insertion the letter after that number, as in 52A, or else empty
   * @param element the atomic number, as given or else inferred; 0 for a light bead, as in GROMACS
   * @param bornRadius the intrinsic radius for implicit solvent, as given or else mbondi2's
   * @param bornScreening the scale factor on that radius, as given or else the element's usual one
   */
  public record Atom(
      String name,
      String residueName,
      int residue,
      int residueNumber,
      String insertion,
      int element,
      double mass,
      double charge,
      int type,
      double bornRadius,
      double bornScreening) {

    /** Returns this atom with another mass. */
    public Atom withMass(double other) {
      return new Atom(
          name,
          residueName,
          residue,
          residueNumber,
          insertion,
          element,
          other,
          charge,
          type,
          bornRadius,
          bornScreening);
    }

    /** The residue's number and insertion code, such as 52 or 52A. */
    public String residueLabel() {
      return residueNumber + insertion;
    }

    /** Whether this is hydrogen, whatever its name and mass. */
    public boolean isHydrogen() {
      return element == 1;
    }
  }

  /** V = c12/r¹² − c6/r⁶. */
  public record LennardJones(double c6, double c12) {}

  /** Two atoms with no ordinary nonbonded interaction. */
  public record Exclusion(int i, int j) {}

  /** A listed 1–4 pair. Its parameters and its product of charges are already scaled. */
  public record Pair(int i, int j, LennardJones lennardJones, double chargeProduct) {}

  /**
   * V = ½ stiffness (r − length)².
   *
   * @param chemical false for a harmonic potential that is not a chemical bond, which is never
   *     turned into a constraint
   */
  public record Bond(int i, int j, double length, double stiffness, boolean chemical) {}

  /** A fixed distance. */
  public record Constraint(int i, int j, double length) {}

  /**
   * V = ½ stiffness (θ − angle)² at atom j, plus the Urey–Bradley term ½ spanStiffness (r − span)²
   * between atoms i and k.
   */
  public record Angle(
      int i, int j, int k, double angle, double stiffness, double span, double spanStiffness) {}

  /** V = height (1 + cos(multiplicity φ − phase)), with IUPAC's φ: zero is cis. */
  public record PeriodicDihedral(
      int i, int j, int k, int l, int multiplicity, double phase, double height) {}

  /** V = Σ coefficients[n] cosⁿ(φ − π), for n from 0 to 5. */
  public record RyckaertBellemans(int i, int j, int k, int l, double[] coefficients) {}

  /** V = ½ stiffness (φ − angle)², the difference wrapped into [−π, π]. */
  public record HarmonicImproper(int i, int j, int k, int l, double angle, double stiffness) {}

  /**
   * A correction map over φ (atoms i, j, k, l) and ψ (atoms j, k, l, m).
   *
   * @param grid V at φ = −π + 2πa/n and ψ = −π + 2πb/n is {@code grid[a][b]}; terms with the same
   *     map share the array
   */
  public record Cmap(int i, int j, int k, int l, int m, double[][] grid) {}
}
