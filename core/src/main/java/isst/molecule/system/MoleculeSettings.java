package isst.molecule.system;

import isst.input.InputException;
import java.util.OptionalDouble;

/**
 * The choices that a topology leaves open.
 *
 * @param constraints which bonds to hold rigid, besides the topology's own constraints
 * @param cutoff the range of the nonbonded forces, in nm
 * @param minimise whether to relax a strained start
 */
public record MoleculeSettings(
    RigidBonds constraints, Solvent solvent, OptionalDouble cutoff, boolean minimise) {

  /** Which bonds become constraints. */
  public enum RigidBonds {
    NONE,
    H_BONDS,
    ALL_BONDS
  }

  /** What surrounds the molecules. */
  public enum Solvent {
    VACUUM,
    OBC2
  }

  /** Checks the cut-off. */
  public MoleculeSettings {
    // Pairs beyond the cut-off are summed at their energy there, which must not swamp the rest.
    if (cutoff.isPresent() && !(cutoff.getAsDouble() >= SHORTEST_CUTOFF)) {
      throw new InputException(
          "cutoff must be at least " + SHORTEST_CUTOFF + " nm, not " + cutoff.getAsDouble());
    }
  }

  /** In nm. */
  public static final double SHORTEST_CUTOFF = 0.4;
}
