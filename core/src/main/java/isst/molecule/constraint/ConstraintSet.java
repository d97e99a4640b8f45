package isst.molecule.constraint;

import isst.input.InputException;
import isst.molecule.AtomNames;
import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Constraint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** A system's fixed distances, and the bonds that stay flexible. Immutable. */
public final class ConstraintSet {
  private static final double TOLERANCE = 1e-10;
  private static final int MAX_SWEEPS = 20_000;

  private final List<Atom> atoms;
  private final List<Constraint> constraints;
  private final List<Bond> flexibleBonds;

  /** Collects the topology's own constraints, and the chemical bonds that {@code rigid} accepts. */
  public ConstraintSet(Topology topology, Predicate<Bond> rigid) {
    atoms = topology.atoms();
    Map<List<Integer>, Constraint> byEnds = new LinkedHashMap<>();
    for (Constraint own : topology.constraints()) {
      Constraint earlier = byEnds.putIfAbsent(ends(own.i(), own.j()), own);
      if (earlier != null && earlier.length() != own.length()) {
        throw new InputException("the topology fixes " + describe(own) + " at two lengths");
      }
    }
    for (Bond bond : topology.bonds()) {
      if (bond.chemical() && rigid.test(bond)) {
        byEnds.putIfAbsent(
            ends(bond.i(), bond.j()), new Constraint(bond.i(), bond.j(), bond.length()));
      }
    }
    constraints = List.copyOf(byEnds.values());
    flexibleBonds =
        topology.bonds().stream()
            .filter(bond -> !bond.chemical() || !byEnds.containsKey(ends(bond.i(), bond.j())))
            .toList();
    for (Constraint constraint : constraints) {
      if (!(constraint.length() > 0)) {
        throw new InputException(
            "cannot fix " + describe(constraint) + " at " + constraint.length() + " nm");
      }
    }
  }

  /** The constraints, without duplicates. */
  public List<Constraint> constraints() {
    return constraints;
  }

  public List<Bond> flexibleBonds() {
    return flexibleBonds;
  }

  /**
   * Adjusts a position in place to satisfy the constraints, correcting each in turn until all hold.
   *
   * @throws InputException if they cannot all hold, or if one follows from the others
   */
  public void impose(double[] position) {
    for (int sweep = 1; ; sweep++) {
      Constraint unmet = null;
      for (Constraint constraint : constraints) {
        if (!(correct(constraint, position) < TOLERANCE)) {
          unmet = constraint;
        }
      }
      if (unmet == null) {
        break;
      }
      if (sweep == MAX_SWEEPS) {
        throw new InputException(
            "the constraints cannot all be met near the given coordinates: check "
                + describe(unmet)
                + " and those around it");
      }
    }
    Optional<Constraint> redundant = new ConstraintSolver(this).findRedundant(position);
    if (redundant.isPresent()) {
      throw new InputException(
          "the other constraints already fix "
              + describe(redundant.get())
              + ": remove one of them, or constrain fewer bonds");
    }
  }

  int atomCount() {
    return atoms.size();
  }

  double inverseMass(int atom) {
    return 1 / atoms.get(atom).mass();
  }

  /**
   * Satisfies one constraint without moving its atoms' centre of mass, and returns its relative
   * error before the correction.
   */
  private double correct(Constraint constraint, double[] position) {
    int i = 3 * constraint.i();
    int j = 3 * constraint.j();
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      double component = position[j + axis] - position[i + axis];
      square += component * component;
    }
    double excess = 1 - constraint.length() / Math.sqrt(square);
    double share =
        inverseMass(constraint.i()) / (inverseMass(constraint.i()) + inverseMass(constraint.j()));
    for (int axis = 0; axis < 3; axis++) {
      double move = excess * (position[j + axis] - position[i + axis]);
      position[i + axis] += share * move;
      position[j + axis] -= (1 - share) * move;
    }
    return Math.abs(excess);
  }

  private String describe(Constraint constraint) {
    return "the distance from %s to %s"
        .formatted(
            AtomNames.describe(atoms, constraint.i()), AtomNames.describe(atoms, constraint.j()));
  }

  private static List<Integer> ends(int i, int j) {
    return List.of(Math.min(i, j), Math.max(i, j));
  }
}
