package isst.model.custom;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.simd.Lanes;
import java.util.Arrays;

/**
 * Evaluates one instance of a potential on a batch. The potential gets only copies of positions.
 */
final class PotentialEvaluator implements Evaluator {
  private final Potential potential;
  private final EnergyTerm tempered;
  private final EnergyTerm untempered;
  private final boolean wraps;
  private final double[] position;
  private final double[] gradient;
  private final double[] positions;
  private final double[] observed;

  /** Evaluates either the tempered energy V or the untempered energy U on a batch. */
  private interface EnergyTerm {
    void evaluate(Batch batch, double[] energies, double[] gradients);
  }

  private interface WalkerFunction {
    double evaluate(double[] position, double[] gradient);
  }

  private interface LaneFunction {
    void evaluate(int lanes, double[] positions, double[] energies, double[] gradients);
  }

  PotentialEvaluator(Potential potential, int observables) {
    this.potential = potential;
    position = new double[potential.dimension()];
    gradient = new double[position.length];
    positions = Lanes.rows(potential instanceof LanePotential ? position.length : 0);
    observed = new double[observables];
    wraps = overrides(potential, "wrap", double[].class);
    tempered =
        potential instanceof LanePotential lanes
            ? acrossLanes(lanes::energies)
            : walkerByWalker(potential::energy);
    untempered =
        hasUntemperedLanes(potential)
            ? acrossLanes(((LanePotential) potential)::untemperedEnergies)
            : walkerByWalker(potential::untempered);
  }

  /**
   * Whether the potential overrides a method for U. Reflection spares users from setting a flag.
   */
  static boolean hasUntemperedTerm(Potential potential) {
    return hasUntemperedLanes(potential)
        || overrides(potential, "untempered", double[].class, double[].class);
  }

  static boolean hasUntemperedLanes(Potential potential) {
    Class<?> array = double[].class;
    return potential instanceof LanePotential
        && overrides(potential, "untemperedEnergies", int.class, array, array, array);
  }

  static boolean overrides(Potential potential, String method, Class<?>... parameters) {
    try {
      Class<?> owner = potential.getClass().getMethod(method, parameters).getDeclaringClass();
      return owner != Potential.class && owner != LanePotential.class;
    } catch (NoSuchMethodException missing) {
      throw new IllegalArgumentException(method, missing);
    }
  }

  private EnergyTerm walkerByWalker(WalkerFunction function) {
    return (batch, energies, gradients) -> {
      for (int lane = 0; lane < batch.walkers; lane++) {
        Lanes.get(batch.position, lane, position);
        Arrays.fill(gradient, 0);
        energies[lane] = isFinite(position) ? function.evaluate(position, gradient) : Double.NaN;
        Lanes.set(gradients, lane, gradient);
      }
    };
  }

  /** Whether every coordinate is finite. Callers use this to keep NaN and ∞ from a user's class. */
  static boolean isFinite(double[] position) {
    for (double coordinate : position) {
      if (!Double.isFinite(coordinate)) {
        return false;
      }
    }
    return true;
  }

  private EnergyTerm acrossLanes(LaneFunction function) {
    return (batch, energies, gradients) -> {
      System.arraycopy(batch.position, 0, positions, 0, positions.length);
      // Idle lanes may hold anything, so they get copies of the first walker.
      if (batch.walkers < Lanes.COUNT) {
        for (int row = 0; row < positions.length; row += Lanes.COUNT) {
          Arrays.fill(positions, row + batch.walkers, row + Lanes.COUNT, positions[row]);
        }
      }
      Arrays.fill(energies, 0);
      Arrays.fill(gradients, 0);
      function.evaluate(Lanes.COUNT, positions, energies, gradients);
    };
  }

  /** Writes V and its gradient. U is left to {@link #evaluatePrior}. */
  @Override
  public void evaluate(Batch batch) {
    evaluate(tempered, batch, batch.energy, batch.gradient);
  }

  /** Writes U and its gradient. */
  void evaluatePrior(Batch batch) {
    evaluate(untempered, batch, batch.untemperedEnergy, batch.untemperedGradient);
  }

  private void evaluate(EnergyTerm term, Batch batch, double[] energies, double[] gradients) {
    try {
      term.evaluate(batch, energies, gradients);
    } catch (Throwable thrown) {
      throw PotentialClass.failure(potential, "failed to give an energy", thrown);
    }
  }

  @Override
  public void observe(Batch batch, double[] values) {
    for (int lane = 0; lane < batch.walkers && observed.length > 0; lane++) {
      Lanes.get(batch.position, lane, position);
      wrapPosition();
      Arrays.fill(observed, 0);
      try {
        potential.observe(position, observed);
      } catch (Throwable thrown) {
        throw PotentialClass.failure(potential, "failed in observe", thrown);
      }
      Lanes.set(values, lane, observed);
    }
  }

  @Override
  public void wrap(Batch batch) {
    for (int lane = 0; lane < batch.walkers && wraps; lane++) {
      Lanes.get(batch.position, lane, position);
      wrapPosition();
      Lanes.set(batch.position, lane, position);
    }
  }

  private void wrapPosition() {
    try {
      potential.wrap(position);
    } catch (Throwable thrown) {
      throw PotentialClass.failure(potential, "failed in wrap", thrown);
    }
  }
}
