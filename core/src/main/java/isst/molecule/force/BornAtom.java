package isst.molecule.force;

import isst.molecule.Topology.Atom;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * One atom's generalised Born parameters. Lengths are in nm.
 *
 * @param radius the intrinsic radius
 * @param innerRadius the offset radius, inside which the atom is not descreened
 * @param screeningRadius the radius of the sphere with which the atom descreens others; negative
 *     for GBn2's sulphur
 * @param tension the surface tension, in kJ/mol/nm²
 */
public record BornAtom(
    double charge,
    double radius,
    double innerRadius,
    double screeningRadius,
    Fit fit,
    double tension) {

  /** The dielectric offset that each model subtracts from an intrinsic radius, in nm. */
  static final double OBC2_OFFSET = 0.009;

  private static final double GBN2_OFFSET = 0.0195141;
  private static final double SURFACE_TENSION = 2.25936;
  private static final double PROBE_RADIUS = 0.14;

  /** GBn2's parameters by atomic number, from Nguyen, Roe and Simmerling (2013). */
  private static final Map<Integer, Fit> PROTEIN =
      Map.of(
          1, new Fit(1.425952, 0.788440, 0.798699, 0.437334),
          6, new Fit(1.058554, 0.733756, 0.506378, 0.205844),
          7, new Fit(0.733599, 0.503364, 0.316828, 0.192915),
          8, new Fit(1.061039, 0.867814, 0.876635, 0.387882),
          16, new Fit(-0.703469, 0.867814, 0.876635, 0.387882));

  /** GBn2's parameters for nucleic acids, from Nguyen, Pérez, Bermeo and Simmerling (2015). */
  private static final Map<Integer, Fit> NUCLEIC =
      Map.of(
          1, new Fit(1.696538, 0.537050, 0.362861, 0.116704),
          6, new Fit(1.268902, 0.331670, 0.196842, 0.093422),
          7, new Fit(1.4259728, 0.686311, 0.463189, 0.138722),
          8, new Fit(0.1840098, 0.606344, 0.463006, 0.142262),
          15, new Fit(1.5450597, 0.418365, 0.290054, 0.1064245),
          16, new Fit(0.05, 0.606344, 0.463006, 0.142262));

  /** OpenMM's GBn2 parameters for the elements that were not fitted. */
  private static final Fit UNFITTED = new Fit(0.5, 1, 0.8, 4.851);

  private static final Pattern NUCLEOTIDE = Pattern.compile("(D[ACGT]|R?[ACGU])[35N]?");

  /** The factor on the screening radius, and the coefficients of the {@link #burial}. */
  public record Fit(double screening, double alpha, double beta, double gamma) {}

  static BornAtom of(Atom atom, double radius, ImplicitSolvent solvent) {
    boolean obc2 = solvent.kind() == ImplicitSolvent.Kind.OBC2;
    Fit fit =
        obc2
            ? new Fit(atom.bornScreening(), 1, 0.8, 4.85)
            : (NUCLEOTIDE.matcher(atom.residueName()).matches() ? NUCLEIC : PROTEIN)
                .getOrDefault(atom.element(), UNFITTED);
    double inner = radius - (obc2 ? OBC2_OFFSET : GBN2_OFFSET);
    double tension = solvent.surfaceTerm() ? SURFACE_TENSION : 0;
    return new BornAtom(atom.charge(), radius, inner, inner * fit.screening, fit, tension);
  }

  /**
   * Returns αψ − βψ² + γψ³, the argument of the tanh in the Born radius. ψ is the descreening
   * integral times the inner radius.
   */
  public double burial(double integral) {
    double psi = integral * innerRadius;
    return psi * (fit.alpha + psi * (fit.gamma * psi - fit.beta));
  }

  /** The Born radius, given the tanh of the {@link #burial}. */
  public double bornRadius(double tanh) {
    return 1 / (1 / innerRadius - tanh / radius);
  }

  /** The derivative of the Born radius with respect to the descreening integral. */
  public double bornRadiusSlope(double integral, double tanh, double born) {
    double psi = integral * innerRadius;
    double burialSlope = innerRadius * (fit.alpha + psi * (3 * fit.gamma * psi - 2 * fit.beta));
    return born * born * (1 - tanh * tanh) * burialSlope / radius;
  }

  /**
   * Returns the atom's self-energy, given its Born radius and the prefactor from {@link
   * GeneralisedBorn#screening}.
   */
  public double selfEnergy(double screening, double born) {
    return screening * charge * charge / (2 * born);
  }

  /** The surface energy, which varies as the inverse sixth power of the Born radius. */
  public double surfaceEnergy(double born) {
    double reach = radius + PROBE_RADIUS;
    double ratio = radius / born;
    double cube = ratio * ratio * ratio;
    return 4 * Math.PI * tension * reach * reach * cube * cube;
  }
}
