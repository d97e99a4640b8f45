package isst.molecule.force.lanes;

import isst.model.Batch;
import isst.molecule.Topology;
import isst.molecule.Topology.Bond;
import isst.molecule.force.ForceField;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Evaluates a force field on a batch, for one thread. */
public final class LaneForces {
  private final Pipeline pipeline;
  private final double[] energy = Lanes.rows(1);
  private Batch batch = new Batch(0);

  /** Lays out the force field's terms for the kernels. */
  public LaneForces(ForceField field) {
    Topology topology = field.topology();
    Atoms atoms = new Atoms(topology.atoms().size());
    List<Bond> springs = Springs.of(field);
    List<FourierSeries> series = FourierSeries.of(topology);
    List<int[]> twists = AngularDihedrals.quadruples(topology);

    List<int[]> chains = new ArrayList<>(twists);
    springs.forEach(bond -> chains.add(new int[] {bond.i(), bond.j()}));
    topology.angles().forEach(angle -> chains.add(new int[] {angle.i(), angle.j(), angle.k()}));
    series.forEach(terms -> chains.add(terms.atoms()));
    Links links = new Links(chains);

    PairTable pairs = new PairTable(field);
    PairKernel pairKernel = new PairKernel(pairs, atoms);
    double constant =
        pairs.shift() + field.solvent().map(born -> born.shift(field.cutoff())).orElse(0.0);

    List<Runnable> stages = new ArrayList<>();
    stages.add(() -> Arrays.fill(energy, constant));
    stages.add(() -> atoms.load(batch.position));
    stages.add(pairKernel::run);
    field
        .solvent()
        .ifPresent(born -> stages.addAll(BornSolvent.stages(born, field.cutoff(), atoms, energy)));
    stages.add(() -> links.load(batch.position));
    stages.add(links::normalise);
    stages.addAll(new Springs(springs, links).stages());
    stages.addAll(new Angles(topology.angles(), links).stages());
    stages.addAll(new FourierDihedrals(series, links).stages(energy));
    if (!twists.isEmpty()) {
      Torsions torsions = new Torsions(twists, links);
      AngularDihedrals terms =
          new AngularDihedrals(
              field, Lanes.COUNT, torsions.sines, torsions.cosines, torsions.slopes);
      stages.addAll(torsions.stagesAround(terms.stages(energy).toArray(Runnable[]::new)));
    }
    stages.add(() -> links.addGradientTo(atoms.gradient));
    stages.add(() -> Points.addRows(links.energy, energy));
    stages.add(() -> Points.addRows(atoms.energy, energy));
    stages.add(() -> Points.widen(atoms.gradient, batch.gradient));
    pipeline = new Pipeline(stages.toArray(Runnable[]::new));
  }

  /** Overwrites the batch's energy and gradient from its position. */
  public void evaluate(Batch batch) {
    this.batch = batch;
    pipeline.run();
    System.arraycopy(energy, 0, batch.energy, 0, energy.length);
  }
}
