package isst.model.custom;

import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.Model;
import isst.simd.Lanes;
import java.util.Arrays;

/** One of a potential's own observables, with its gradient. Not thread-safe. */
final class PotentialVariable implements CollectiveVariable {
  private final Potential potential;
  private final int observable;
  private final double[] position;
  private final double[] gradient;
  private final double[] observed;
  private final double[] values = Lanes.rows(1);
  private final double[] gradients;

  PotentialVariable(Potential potential, int observable) {
    this.potential = potential;
    this.observable = observable;
    position = new double[potential.dimension()];
    gradient = new double[position.length];
    observed = new double[potential.observables().size()];
    gradients = Lanes.rows(position.length);
  }

  /** Asks a potential, at its start, whether an observable has a gradient. */
  static boolean exists(Potential potential, int observable, double[] start) {
    try {
      potential.wrap(start);
      return potential.observeGradient(observable, start, new double[start.length]);
    } catch (Throwable thrown) {
      throw PotentialClass.failure(potential, "failed in observeGradient", thrown);
    }
  }

  @Override
  public double[] measure(Batch batch) {
    for (int lane = 0; lane < batch.walkers; lane++) {
      Arrays.fill(observed, 0);
      Arrays.fill(gradient, 0);
      try {
        values[lane] = measure(batch, lane);
      } catch (Throwable thrown) {
        throw PotentialClass.failure(potential, "failed in observe or observeGradient", thrown);
      }
      Lanes.set(gradients, lane, gradient);
    }
    return values;
  }

  /**
   * Measures one walker. The position is copied before each call, as the potential may change it.
   */
  private double measure(Batch batch, int lane) {
    Lanes.get(batch.position, lane, position);
    if (!PotentialEvaluator.isFinite(position) || batch.untemperedEnergy[lane] >= Model.FORBIDDEN) {
      return Double.NaN;
    }
    potential.wrap(position);
    potential.observe(position, observed);
    Lanes.get(batch.position, lane, position);
    potential.wrap(position);
    potential.observeGradient(observable, position, gradient);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] = Double.isFinite(gradient[k]) ? gradient[k] : 0;
    }
    return observed[observable];
  }

  @Override
  public void addGradient(Batch batch, double[] factors, double[] target) {
    batch.addScaled(factors, gradients, target);
  }
}
