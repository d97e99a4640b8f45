package isst.model;

import isst.simd.Lanes;
import isst.simd.Rows;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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
  public Evaluator newEvaluator() {
    return new Spins();
  }

  @Override
  public Optional<ExactSolution> exact() {
    return Optional.of(new CurieWeissSolution(spins, field));
  }

  private final class Spins implements Evaluator {
    private final double[] cosines = Lanes.rows(spins);
    private final double[] magnetisation = Lanes.rows(1);
    private final double[] meanField = Lanes.rows(1);

    @Override
    public void evaluate(Batch batch) {
      VectorMath.sinCos(batch.position, batch.gradient, cosines, cosines.length);
      Rows.sum(cosines, magnetisation, spins);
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
