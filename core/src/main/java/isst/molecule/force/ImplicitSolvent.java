package isst.molecule.force;

import isst.input.InputException;

/**
 * The choice of a generalised Born solvent.
 *
 * @param salt the concentration of a 1:1 salt, in mol/L
 * @param surfaceTerm whether to add the ACE estimate of the nonpolar energy
 */
public record ImplicitSolvent(Kind kind, Radii radii, double salt, boolean surfaceTerm) {
  /** In mol/L. No salt dissolves much beyond this, so more is most likely a value in mmol/L. */
  public static final double MOST_SALT = 10;

  /** The relative permittivity of water. That of the solute is 1. */
  static final double DIELECTRIC = 78.5;

  /** The Debye length is that at this temperature, in K, so that V does not depend on T. */
  private static final double TEMPERATURE = 298.15;

  /** The models. */
  public enum Kind {
    /** Model II of Onufriev, Bashford and Case, Proteins 55, 383 (2004). */
    OBC2,

    /** GB-Neck2 of Nguyen, Roe and Simmerling, J. Chem. Theory Comput. 9, 2020 (2013). */
    GBN2
  }

  /** Checks the salt. */
  public ImplicitSolvent {
    if (!(salt >= 0 && salt <= MOST_SALT)) {
      throw new InputException("salt must be from 0 to " + MOST_SALT + " mol/L, not " + salt);
    }
  }

  /** Returns a model in pure water, with its surface term and its usual radii. */
  public static ImplicitSolvent of(Kind kind) {
    return new ImplicitSolvent(kind, kind == Kind.GBN2 ? Radii.MBONDI3 : Radii.FILE, 0, true);
  }

  /** The inverse Debye length in 1/nm, times Amber's 0.73 for the ions' own size. */
  double kappa() {
    return 0.73 * 503.3355 * Math.sqrt(salt / (DIELECTRIC * TEMPERATURE));
  }
}
