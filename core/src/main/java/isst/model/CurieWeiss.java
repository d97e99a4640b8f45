package isst.model;

import isst.simd.Lanes;
import isst.simd.ModelKernels;
import isst.simd.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The mean-field magnet of K angles: V = −K (½ m² + field · m), where m is the mean of cos θ.
 * Walkers start at random angles.
 */
public record CurieWeiss(int spins, double field) implements Model {
  @Override
  public int dimension() {
    return spins;
  }

  @Override
  public void start(double[] position, Randomness random) {
    Arrays.setAll(position, k -> Math.PI * (2 * random.uniform() - 1));
  }

  @Override
  public List<Observable> observables() {
    return List.of(new Observable("m"), new Observable("m_squared"));
  }

  @Override
  public Optional<DifferentiableObservable> differentiable(int observable) {
    return Optional.of(new DifferentiableObservable(() -> new Magnetisation(observable == 1)));
  }

  @Override
  public Evaluator newEvaluator() {
    return new Spins();
  }

  @Override
  public Advice advice() {
    return Advice.of(Trait.WELL_BEHAVED, Trait.CHEAP)
        .withTimeStep(UNIT_TIME_STEP / Math.sqrt(Math.max(1, Math.abs(field))));
  }

  @Override
  public Optional<ExactSolution> exact() {
    return Optional.of(new CurieWeissSolution(spins, field));
  }

  @Override
  public Measurement measure(double[] position) {
    double m = Arrays.stream(position).map(StrictMath::cos).reduce(0, Double::sum) / spins;
    double[] gradient =
        Arrays.stream(position).map(angle -> (m + field) * StrictMath.sin(angle)).toArray();
    return new Measurement(Map.of(), -spins * m * (0.5 * m + field), gradient);
  }

  /** The magnetisation m, or its square. */
  private final class Magnetisation implements CollectiveVariable {
    private final boolean squared;
    private final double[] sums = Lanes.rows(1);
    private final double[] values = Lanes.rows(1);
    private final double[] scales = Lanes.rows(1);
    private final double[] sines = Lanes.rows(spins);

    Magnetisation(boolean squared) {
      this.squared = squared;
    }

    @Override
    public double[] measure(Batch batch) {
      ModelKernels.spins(batch.position, sines, sums);
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        double m = sums[lane] * (1.0 / spins);
        values[lane] = squared ? m * m : m;
      }
      return values;
    }

    @Override
    public void addGradient(Batch batch, double[] factors, double[] gradient) {
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        scales[lane] = -factors[lane] / spins * (squared ? 2 * sums[lane] / spins : 1);
      }
      batch.addScaled(scales, sines, gradient);
    }
  }

  private final class Spins implements Evaluator {

    private final double[] magnetisation = Lanes.rows(1);
    private final double[] meanField = Lanes.rows(1);

    private final double[] sines = Lanes.rows(spins);

    /** The batch that was evaluated last, whose magnetisation need not be computed again. */
    private @Nullable Batch evaluated;

    @Override
    public void evaluate(Batch batch) {
      evaluated = batch;
      ModelKernels.spins(batch.position, batch.gradient, magnetisation);
      double perSpin = 1.0 / spins;
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        double sum = magnetisation[lane];
        double m = sum * perSpin;
        magnetisation[lane] = m;
        meanField[lane] = m + field;
        batch.energy[lane] = -sum * (0.5 * m + field);
      }
      Rows.multiply(batch.gradient, meanField, batch.gradient, spins);
    }

    @Override
    public void observe(Batch batch, double[] values) {
      if (batch != evaluated) {
        ModelKernels.spins(batch.position, sines, magnetisation);
        evaluated = null;
        Arrays.setAll(magnetisation, lane -> magnetisation[lane] * (1.0 / spins));
      }
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        values[lane] = magnetisation[lane];
        values[Lanes.COUNT + lane] = magnetisation[lane] * magnetisation[lane];
      }
    }

    @Override
    public void wrap(Batch batch) {
      Rows.wrapAngles(batch.position);
    }
  }
}
