package isst.molecule.system;

import isst.model.Constraints;
import isst.model.DifferentiableObservable;
import isst.model.Model;
import isst.model.Observable;
import isst.model.Trait;
import isst.model.Units;
import isst.molecule.AtomNames;
import isst.molecule.Topology;
import isst.molecule.constraint.ConstraintSet;
import isst.molecule.constraint.ConstraintSolver;
import isst.molecule.constraint.ScalarSolver;
import isst.molecule.probe.Probes;
import java.util.List;
import java.util.Optional;

/**
 * A model of atoms, whatever computes their forces. Coordinate 3a + k is atom a's x, y or z, in nm.
 */
public interface AtomicModel extends Model {
  Topology topology();

  Probes probes();

  ConstraintSet constraints();

  @Override
  default int dimension() {
    return 3 * topology().atoms().size();
  }

  @Override
  default int degreesOfFreedom() {
    return dimension() - constraints().constraints().size();
  }

  @Override
  default double[] masses() {
    return topology().coordinateMasses();
  }

  @Override
  default List<Observable> observables() {
    return probes().observables();
  }

  /** Any observables after the probes have no gradient. */
  @Override
  default Optional<DifferentiableObservable> differentiable(int observable) {
    return observable < probes().observables().size()
        ? Optional.of(probes().differentiable(observable))
        : Optional.empty();
  }

  @Override
  default Units units() {
    return Units.MOLECULAR;
  }

  @Override
  default Optional<Constraints> newConstraints() {
    if (constraints().constraints().isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        is(Trait.SINGLE_WALKER)
            ? new ScalarSolver(constraints())
            : new ConstraintSolver(constraints()));
  }

  @Override
  default String coordinateName(int index) {
    return AtomNames.describeCoordinate(topology().atoms(), index);
  }
}
