package isst.molecule.force;

import isst.input.InputException;

/**
 * The choice of a generalised Born solvent.
 *
 * @param salt the concentration of a 1:1 salt, in mol/L
 * @param surfaceTerm whether to add the ACE estimate of the nonpolar energy
 */
public record ImplicitSolvent(Kind kind, Radii radii, double salt, boolean surfaceTerm) {
  /**
   * The highest salt concentration accepted, in mol/L. No salt dissolves much beyond this, so a
   * larger value was probably given in mmol/L.
   */
  public static final double MAX_SALT = 10;

  /** The relative permittivity of water. That of the solute is 1. */
  static final double DIELECTRIC = 78.5;

  /**
   * The fixed temperature at which the Debye length is computed, in K, so that V does not depend on
   * temperature.
   */
  private static final double TEMPERATURE = 298.15;

  /** The generalised Born models. */
  public enum Kind {
    /** Model II of Onufriev, Bashford and Case, Proteins 55, 383 (2004). */
    OBC2,

    /** GB-Neck2 of Nguyen, Roe and Simmerling, J. Chem. Theory Comput. 9, 2020 (2013). */
    GBN2
  }

  /** Checks the salt. */
  public ImplicitSolvent {
    if (!(salt >= 0 && salt <= MAX_SALT)) {
      throw new InputException("salt must be from 0 to " + MAX_SALT + " mol/L, not " + salt);
    }
  }

  /** Returns a model in pure water, with its surface term and its default radii. */
  public static ImplicitSolvent of(Kind kind) {
    return new ImplicitSolvent(kind, kind == Kind.GBN2 ? Radii.MBONDI3 : Radii.FILE, 0, true);
  }

  /**
   * The inverse Debye length in 1/nm, times Amber's factor of 0.73 for the finite size of the ions.
   */
  double kappa() {
    return 0.73 * 503.3355 * Math.sqrt(salt / (DIELECTRIC * TEMPERATURE));
  }
}
