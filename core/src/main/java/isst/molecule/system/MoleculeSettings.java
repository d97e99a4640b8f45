package isst.molecule.system;

import isst.input.InputException;
import isst.molecule.force.ImplicitSolvent;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The settings of a molecular model that its topology does not specify.
 *
 * @param constraints which bonds to hold rigid, besides the topology's own constraints
 * @param solvent empty in vacuum
 * @param cutoff the range of the nonbonded forces, in nm
 * @param minimise whether to minimise the starting structure if it has large forces
 */
public record MoleculeSettings(
    RigidBonds constraints,
    Optional<ImplicitSolvent> solvent,
    OptionalDouble cutoff,
    boolean minimise,
    Vectorise vectorise) {

  /** Which bonds become constraints. */
  public enum RigidBonds {
    NONE,
    H_BONDS,
    ALL_BONDS
  }

  /** What surrounds the molecules. */
  public enum Solvent {
    VACUUM,
    OBC2,
    GBN2;

    /** Returns the solvent with its default settings, or empty for vacuum. */
    public Optional<ImplicitSolvent> usual() {
      return switch (this) {
        case VACUUM -> Optional.empty();
        case OBC2 -> Optional.of(ImplicitSolvent.of(ImplicitSolvent.Kind.OBC2));
        case GBN2 -> Optional.of(ImplicitSolvent.of(ImplicitSolvent.Kind.GBN2));
      };
    }
  }

  /** What the lanes of a SIMD vector hold. */
  public enum Vectorise {
    /** One walker per lane, which gives the most steps summed over all walkers. */
    WALKERS,

    /** Different atoms of one walker, which gives the longest trajectories. */
    ATOMS
  }

  /** Checks the cut-off. */
  public MoleculeSettings {
    // Kernels add each distant pair's energy at the cut-off, and subtract it again later. With a
    // very short cut-off those terms would swamp the real energy.
    if (cutoff.isPresent() && !(cutoff.getAsDouble() >= SHORTEST_CUTOFF)) {
      throw new InputException(
          "cutoff must be at least " + SHORTEST_CUTOFF + " nm, not " + cutoff.getAsDouble());
    }
  }

  /** The shortest cut-off allowed, in nm. */
  public static final double SHORTEST_CUTOFF = 0.4;
}
