package isst.external;

import isst.client.Launch;
import isst.model.Advice;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.molecule.Topology;
import isst.molecule.format.Structure;
import isst.molecule.probe.Probes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Atoms whose energy comes from a client of the i-PI protocol, such as LAMMPS or ASE. */
public final class IpiModel extends ExternalAtoms {
  /**
   * The time step for bonds to hydrogen, in ps. It is scaled up by the square root of the lightest
   * mass.
   */
  private static final double HYDROGEN_TIME_STEP = 0.0005;

  private static final int MAX_MULTIPLE = 10;

  /** By default, the damping time 1/friction spans at most this many steps. */
  private static final int DAMPING_STEPS = 100;

  /** How far a free cluster may drift before it is recentred, in nm. */
  private static final double MAX_DRIFT = 2;

  /** The names that LAMMPS is installed under. */
  private static final Pattern LAMMPS = Pattern.compile("(.*/)?(lmp|lammps)(_\\w+)?");

  private final Structure structure;
  private final Launch launch;
  private final boolean isLammps;
  private final boolean wraps;
  private final List<String> jumps;

  /**
   * Creates the model, and starts nothing.
   *
   * @param wraps whether atoms are sent inside a periodic cell
   */
  public IpiModel(
      Topology topology,
      Structure structure,
      Probes probes,
      ClientSettings client,
      List<String> command,
      boolean wraps) {
    super(topology, probes);
    this.structure = structure;
    this.wraps = wraps;
    LammpsInput input = new LammpsInput(client.files());
    isLammps = input.hasScript() || command.stream().anyMatch(LAMMPS.asMatchPredicate());
    jumps = input.unshiftedStyles();
    launch =
        new Launch(
            "The client '" + String.join(" ", command) + "'",
            command,
            input.guarded(topology.atoms().size()),
            client.timeout(),
            IpiSession.EXIT);
  }

  /** Describes each cut-off in the client's files that makes the energy discontinuous. */
  public List<String> jumps() {
    return jumps;
  }

  @Override
  double[] prepareStart() {
    try (IpiEvaluator evaluator = new IpiEvaluator()) {
      Optional<String> fault =
          new ForceCheck(evaluator::evaluate, evaluator::inWiderCell, structure).fault();
      if (fault.isPresent()) {
        throw evaluator.session.failure(fault.get());
      }
    }
    return structure.position();
  }

  /** A client's steps may be few, so they must renew a walker's energy often. */
  @Override
  public Advice advice() {
    double lightest = Arrays.stream(masses()).min().orElseThrow();
    int multiple = (int) Math.max(1, Math.min(MAX_MULTIPLE, Math.sqrt(lightest)));
    OptionalDouble timeStep = OptionalDouble.of(multiple / (1 / HYDROGEN_TIME_STEP));
    return new Advice(super.advice().traits(), timeStep, DAMPING_STEPS);
  }

  @Override
  public Evaluator newEvaluator() {
    return new IpiEvaluator();
  }

  private final class IpiEvaluator implements Evaluator {
    private final IpiSession session = new IpiSession(launch, dimension());
    private final IpiFrame frame = new IpiFrame(structure.cell(), isLammps, wraps, dimension());
    private final Probes.Meter meter = probes.newMeter();

    @Override
    public void evaluate(Batch batch) {
      batch.energy[0] =
          isInRange(batch.position) ? evaluate(batch.position, batch.gradient) : Double.NaN;
    }

    double evaluate(double[] position, double[] gradient) {
      double[] placed = frame.place(position);
      double energy = session.evaluate(frame.cell(), placed, gradient);
      frame.restore(gradient);
      return energy;
    }

    double inWiderCell(double[] position) {
      double[] placed = frame.place(position);
      return session.evaluate(frame.wider(), placed, new double[placed.length]);
    }

    @Override
    public void observe(Batch batch, double[] values) {
      meter.observe(batch, values);
    }

    /**
     * Recentres a drifting cluster, whose cell would otherwise keep growing. A cluster with a net
     * force is in an external field, and is not moved.
     */
    @Override
    public void wrap(Batch batch) {
      if (structure.cell().isPresent() || !ForceCheck.hasNoNetForce(batch.gradient)) {
        return;
      }
      Vector3D drift =
          ForceCheck.mean(batch.position).subtract(ForceCheck.mean(structure.position()));
      if (drift.getNorm() > MAX_DRIFT) {
        double[] components = drift.toArray();
        Arrays.setAll(batch.position, k -> batch.position[k] - components[k % 3]);
      }
    }

    @Override
    public void close() {
      session.close();
    }
  }
}
