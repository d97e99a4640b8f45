package isst.molecule.system;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.molecule.force.ForceField;
import isst.molecule.force.lanes.LaneForces;
import isst.molecule.probe.Probes;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** A molecule's forces and observables on a batch. */
final class MoleculeEvaluator implements Evaluator {
  private final LaneForces forces;
  private final BiConsumer<Batch, double[]> meter;
  private final double[] centre = Lanes.rows(3);

  MoleculeEvaluator(ForceField field, Probes probes) {
    forces = new LaneForces(field);
    meter = probes.newMeter()::observe;
  }

  @Override
  public void evaluate(Batch batch) {
    forces.evaluate(batch);
  }

  @Override
  public void observe(Batch batch, double[] values) {
    meter.accept(batch, values);
  }

  /** Moves the mean of each walker's atoms to the origin. */
  @Override
  public void wrap(Batch batch) {
    double[] position = batch.position;
    double share = 3.0 / batch.dimension;
    Arrays.fill(centre, 0);
    for (int atom = 0; atom < position.length; atom += centre.length) {
      for (int i = 0; i < centre.length; i++) {
        centre[i] += position[atom + i];
      }
    }
    for (int atom = 0; atom < position.length; atom += centre.length) {
      for (int i = 0; i < centre.length; i++) {
        position[atom + i] -= share * centre[i];
      }
    }
  }
}
