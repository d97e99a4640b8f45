package isst.molecule.system;

import isst.input.InputException;
import isst.model.Advice;
import isst.model.Evaluator;
import isst.model.Lazy;
import isst.model.Model.Measurement;
import isst.model.Randomness;
import isst.model.Trait;
import isst.molecule.AtomNames;
import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.Bond;
import isst.molecule.force.ForceField;
import isst.molecule.force.GeneralisedBorn;
import isst.molecule.force.atoms.AtomForces;
import isst.molecule.force.atoms.PairParameters;
import isst.molecule.force.lanes.LaneForces;
import isst.molecule.probe.Probes;
import java.util.List;

/** Molecules in vacuum or implicit solvent. */
public final class MoleculeModel extends AtomicModel {
  /** The time steps in ps, with bonds to hydrogen constrained and without. */
  private static final double RIGID_TIME_STEP = 0.002;

  private static final double FLEXIBLE_TIME_STEP = 0.0005;

  private final MoleculeSettings settings;

  /** The force field used for dynamics, which omits the constrained bonds. */
  private final ForceField field;

  private final Lazy<PairParameters> pairs;

  private final List<Lazy<double[]>> starts;

  /** Creates a model whose walkers start from each of the structures in turn. */
  public MoleculeModel(
      Topology topology, List<double[]> structures, MoleculeSettings settings, Probes probes) {
    super(checked(topology, structures), probes, bond -> isRigid(bond, topology.atoms(), settings));
    this.settings = settings;
    field =
        new ForceField(
            topology,
            constraints.flexibleBonds(),
            settings.solvent().map(choice -> new GeneralisedBorn(topology, choice)),
            settings.cutoff().orElse(Double.POSITIVE_INFINITY));
    pairs = new Lazy<>(() -> new PairParameters(field));
    starts =
        structures.stream()
            .map(double[]::clone)
            .map(given -> new Lazy<>(() -> prepared(given)))
            .toList();
  }

  @Override
  public void start(double[] position, Randomness random) {
    start(0, position, random);
  }

  @Override
  public void start(int walker, double[] position, Randomness random) {
    System.arraycopy(starts.get(walker % starts.size()).get(), 0, position, 0, dimension());
  }

  private double[] prepared(double[] structure) {
    return StartingPosition.prepare(field, constraints, structure, settings.minimise());
  }

  @Override
  public Evaluator newEvaluator() {
    return new MoleculeEvaluator(
        isSingle() ? new AtomForces(pairs.get())::evaluate : new LaneForces(field)::evaluate,
        probes);
  }

  @Override
  public Advice advice() {
    boolean flexible = settings.constraints() == MoleculeSettings.RigidBonds.NONE;
    Advice advice =
        Advice.of(Trait.FORCE_FIELD, Trait.HEAT_SENSITIVE)
            .withTimeStep(flexible ? FLEXIBLE_TIME_STEP : RIGID_TIME_STEP);
    return isSingle() ? advice.with(Trait.SINGLE_WALKER) : advice;
  }

  /** Measures the position as it is, with every bond flexible. */
  @Override
  public Measurement measure(double[] position) {
    StartingPosition.requireApart(topology.atoms(), position);
    return new ForceField(topology, topology.bonds(), field.solvent(), field.cutoff())
        .measure(position);
  }

  private boolean isSingle() {
    return settings.vectorise() == MoleculeSettings.Vectorise.ATOMS;
  }

  private static boolean isRigid(Bond bond, List<Atom> atoms, MoleculeSettings settings) {
    return switch (settings.constraints()) {
      case NONE -> false;
      case H_BONDS -> atoms.get(bond.i()).isHydrogen() || atoms.get(bond.j()).isHydrogen();
      case ALL_BONDS -> true;
    };
  }

  private static Topology checked(Topology topology, List<double[]> structures) {
    List<Atom> atoms = topology.atoms();
    for (double[] structure : structures) {
      if (atoms.isEmpty() || structure.length != 3 * atoms.size()) {
        throw new InputException(
            "the topology has %d atoms, and the coordinates %d"
                .formatted(atoms.size(), structure.length / 3));
      }
    }
    for (int i = 0; i < atoms.size(); i++) {
      if (!(atoms.get(i).mass() > 0)) {
        throw new InputException(AtomNames.describe(atoms, i) + " needs a mass above zero");
      }
    }
    return topology;
  }
}
