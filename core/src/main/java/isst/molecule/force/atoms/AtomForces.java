package isst.molecule.force.atoms;

import isst.model.Batch;
import isst.molecule.Topology;
import isst.molecule.force.ForceField;
import isst.molecule.force.NonbondedTerms;
import isst.molecule.force.lanes.FourierSeries;
import isst.molecule.force.lanes.HarmonicBonds;
import isst.simd.Pipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Evaluates a force field on a batch of one walker, for one thread. */
public final class AtomForces {
  private final Pipeline pipeline;
  private final double[] energy = new double[1];
  private Batch batch = new Batch(0);

  /** Builds the kernels for the force field that {@code pairs} was tabulated from. */
  public AtomForces(PairParameters pairs) {
    List<Runnable> stages = new ArrayList<>();
    stages.add(() -> energy[0] = pairs.shift);
    stages.addAll(pairStages(pairs));
    stages.addAll(bondedStages(pairs.field));
    pipeline = new Pipeline(stages);
  }

  /** Overwrites the batch's energy and gradient from its position. */
  public void evaluate(Batch batch) {
    if (batch.width != 1) {
      throw new IllegalArgumentException("These kernels take a batch of one walker.");
    }
    this.batch = batch;
    pipeline.run();
    Arrays.fill(batch.energy, energy[0]);
  }

  private List<Runnable> pairStages(PairParameters pairs) {
    Tiles tiles = new Tiles(pairs.ring);
    PairForces forces = new PairForces(pairs, tiles);
    List<Runnable> stages = new ArrayList<>();
    stages.add(() -> tiles.load(batch.position));
    if (pairs.field.solvent().isPresent()) {
      AtomSolvent solvent = new AtomSolvent(pairs.field.solvent().get(), pairs, tiles);
      stages.addAll(solvent.stages(energy));
      stages.add(forces.sweep(solvent.forces(forces.solventForces)));
      stages.add(() -> energy[0] += forces.takeSums(batch.gradient));
      stages.add(() -> solvent.addNearGradient(batch.position, batch.gradient));
    } else {
      stages.add(forces.sweep(List.of()));
      stages.add(() -> energy[0] += forces.takeSums(batch.gradient));
    }
    for (Topology.Pair pair : pairs.extraPairs) {
      stages.add(() -> energy[0] += NonbondedTerms.listed(pair, batch.position, batch.gradient));
    }
    return stages;
  }

  private List<Runnable> bondedStages(ForceField field) {
    Topology topology = field.topology();
    List<FourierSeries> series = FourierSeries.of(topology);
    List<int[]> quadruples = Dihedrals.quadruples(field, series);
    List<int[]> chains = new ArrayList<>();
    topology.angles().forEach(angle -> chains.add(new int[] {angle.i(), angle.j(), angle.k()}));
    chains.addAll(quadruples);
    AtomBonds bonds = new AtomBonds(HarmonicBonds.of(field), chains);
    Triplets triplets = new Triplets(topology.angles(), quadruples, bonds);
    Dihedrals dihedrals = new Dihedrals(field, series, bonds, triplets);

    List<Runnable> stages = new ArrayList<>();
    stages.add(() -> bonds.load(batch.position));
    stages.add(bonds::stretch);
    stages.addAll(triplets.stagesAround(dihedrals.stages(energy), energy));
    stages.add(() -> energy[0] += bonds.addGradientTo(batch.gradient));
    return stages;
  }
}
