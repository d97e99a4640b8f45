package isst.molecule.system;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.molecule.probe.Probes;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.function.Consumer;

/** A molecule's forces and observables on a batch. */
final class MoleculeEvaluator implements Evaluator {
  private final Consumer<Batch> forces;
  private final Probes.Meter meter;
  private final double[] centre = Lanes.rows(3);

  MoleculeEvaluator(Consumer<Batch> forces, Probes probes) {
    this.forces = forces;
    meter = probes.newMeter();
  }

  @Override
  public void evaluate(Batch batch) {
    forces.accept(batch);
  }

  @Override
  public void observe(Batch batch, double[] values) {
    meter.observe(batch, values);
  }

  /** Translates each walker so that its centroid is at the origin. */
  @Override
  public void wrap(Batch batch) {
    double[] position = batch.position;
    double share = 3.0 / batch.dimension;
    int point = 3 * batch.width;
    Arrays.fill(centre, 0);
    for (int atom = 0; atom < position.length; atom += point) {
      for (int i = 0; i < point; i++) {
        centre[i] += position[atom + i];
      }
    }
    for (int atom = 0; atom < position.length; atom += point) {
      for (int i = 0; i < point; i++) {
        position[atom + i] -= share * centre[i];
      }
    }
  }
}
