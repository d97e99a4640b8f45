package isst.molecule.system;

import isst.input.InputException;
import isst.molecule.AtomNames;
import isst.molecule.Topology;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Constraint;
import isst.molecule.constraint.ConstraintSet;
import isst.molecule.force.ForceField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Prepares the user's coordinates as a starting position for dynamics. */
final class StartingPosition {
  /**
   * Atoms closer than this, in nm, count as coincident: the force between them has no direction.
   */
  private static final double COINCIDENT = 1e-6;

  /**
   * The force constant of the stiff bond that replaces each constraint during minimisation, in
   * kJ/mol/nm².
   */
  private static final double STIFFNESS = 5e5;

  private StartingPosition() {}

  /**
   * Returns coordinates that satisfy the constraints, minimised first if {@code minimise} is set.
   */
  static double[] prepare(
      ForceField field, ConstraintSet constraints, double[] coordinates, boolean minimise) {
    requireApart(field.topology().atoms(), coordinates);
    double[] position = coordinates.clone();
    if (minimise) {
      List<Bond> bonds = new ArrayList<>(constraints.flexibleBonds());
      for (Constraint fixed : constraints.constraints()) {
        bonds.add(new Bond(fixed.i(), fixed.j(), fixed.length(), STIFFNESS, true));
      }
      // Minimise in vacuum: the solvent's forces are too weak to matter here, and are by far the
      // most expensive.
      position =
          Minimiser.relax(
              new ForceField(field.topology(), bonds, Optional.empty(), field.cutoff()), position);
    }
    constraints.impose(position);
    return position;
  }

  /** Refuses a position at which two atoms coincide. */
  static void requireApart(List<Topology.Atom> atoms, double[] position) {
    for (int i = 0; i < position.length; i += 3) {
      for (int j = i + 3; j < position.length; j += 3) {
        if (Math.abs(position[i] - position[j]) < COINCIDENT
            && Math.abs(position[i + 1] - position[j + 1]) < COINCIDENT
            && Math.abs(position[i + 2] - position[j + 2]) < COINCIDENT) {
          throw new InputException(
              "%s and %s are at the same place: move one of them in the coordinates file"
                  .formatted(AtomNames.describe(atoms, i / 3), AtomNames.describe(atoms, j / 3)));
        }
      }
    }
  }
}
