package isst.molecule.system;

import isst.input.InputException;
import isst.molecule.force.ImplicitSolvent;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The choices that a topology leaves open.
 *
 * @param constraints which bonds to hold rigid, besides the topology's own constraints
 * @param solvent empty in vacuum
 * @param cutoff the range of the nonbonded forces, in nm
 * @param minimise whether to relax a strained start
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

    /** Returns the solvent with its usual settings, unless this is the vacuum. */
    public Optional<ImplicitSolvent> usual() {
      return switch (this) {
        case VACUUM -> Optional.empty();
        case OBC2 -> Optional.of(ImplicitSolvent.of(ImplicitSolvent.Kind.OBC2));
        case GBN2 -> Optional.of(ImplicitSolvent.of(ImplicitSolvent.Kind.GBN2));
      };
    }
  }

  /** What a vector's lanes hold. */
  public enum Vectorise {
    /** A walker each, which makes the most steps in all. */
    WALKERS,

    /** Different atoms of one walker, which makes the longest trajectories. */
    ATOMS
  }

  /** Takes the usual settings of a solvent, and a walker in each lane. */
  public MoleculeSettings(
      RigidBonds constraints, Solvent solvent, OptionalDouble cutoff, boolean minimise) {
    this(constraints, solvent.usual(), cutoff, minimise, Vectorise.WALKERS);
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
