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
    LaneAtoms atoms = new LaneAtoms(topology.atoms().size());
    List<Bond> springs = HarmonicBonds.of(field);
    List<FourierSeries> series = FourierSeries.of(topology);
    List<int[]> angular = AngularDihedrals.quadruples(topology);

    List<int[]> chains = new ArrayList<>(angular);
    springs.forEach(bond -> chains.add(new int[] {bond.i(), bond.j()}));
    topology.angles().forEach(angle -> chains.add(new int[] {angle.i(), angle.j(), angle.k()}));
    series.forEach(terms -> chains.add(terms.atoms()));
    LaneBonds bonds = new LaneBonds(chains);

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
        .ifPresent(born -> stages.addAll(LaneSolvent.stages(born, field.cutoff(), atoms, energy)));
    stages.add(() -> bonds.load(batch.position));
    stages.add(bonds::normalise);
    stages.addAll(new HarmonicBonds(springs, bonds).stages());
    stages.addAll(new HarmonicAngles(topology.angles(), bonds).stages());
    stages.addAll(new FourierDihedrals(series, bonds).stages(energy));
    if (!angular.isEmpty()) {
      Torsions torsions = new Torsions(angular, bonds);
      AngularDihedrals terms =
          new AngularDihedrals(
              field, Lanes.COUNT, torsions.sines, torsions.cosines, torsions.slopes);
      stages.addAll(torsions.stagesAround(terms.stages(energy).toArray(Runnable[]::new)));
    }
    stages.add(() -> bonds.addGradientTo(atoms.gradient));
    stages.add(() -> Points.addRows(bonds.energy, energy));
    stages.add(() -> Points.addRows(atoms.energy, energy));
    stages.add(() -> Points.widen(atoms.gradient, batch.gradient));
    pipeline = new Pipeline(stages);
  }

  /** Overwrites the batch's energy and gradient from its position. */
  public void evaluate(Batch batch) {
    this.batch = batch;
    pipeline.run();
    System.arraycopy(energy, 0, batch.energy, 0, energy.length);
  }
}
