package isst.sampler.langevin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.density.BatchDensity;
import isst.density.SampledDensity;
import isst.ensemble.WalkerSeed;
import isst.model.Batch;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.simd.GaussianNoise;
import isst.simd.Lanes;
import isst.simd.RandomLanes;
import org.junit.jupiter.api.Test;

class BaoabTest {
  @Test
  void aMoveIsTheTextbookStepWithMassesAndAnUntemperedPart() {
    Model model =
        ExpressionModel.builder(new Formula("energy", "x^4"))
            .untempered(new Formula("untempered", "3 * x"))
            .coordinate(Coordinate.scalar("x", "x", 0).mass(2.5))
            .build();
    RandomLanes random = new RandomLanes();
    RandomLanes twin = new RandomLanes();
    Batch batch = new Batch(1);
    double[] beta = Lanes.rows(1);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      random.restore(lane, new WalkerSeed(1, lane).laneState());
      twin.restore(lane, random.save(lane));
      batch.position[lane] = 0.1 * lane;
      batch.velocity[lane] = 1 - 0.2 * lane;
      beta[lane] = 1 + 0.05 * lane;
    }
    GaussianNoise noise = new GaussianNoise(twin, 1);
    noise.draw();
    BatchDensity density = new BatchDensity(SampledDensity.at(1), model.newEvaluator(), batch);
    density.evaluate();

    new BaoabMove(model, new Baoab(0.1, 0.7, 3), density, random, beta).move();

    double decay = Math.exp(-0.7 * 0.1);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      double q = 0.1 * lane;
      double p = 2.5 * (1 - 0.2 * lane);
      p -= 0.1 * (beta[lane] * 4 * q * q * q + 3) / 3;
      q += 0.05 * p / 2.5;
      p = decay * p + Math.sqrt((1 - decay * decay) * 2.5 / 3) * noise.values[lane];
      q += 0.05 * p / 2.5;
      assertThat(batch.position[lane]).isCloseTo(q, within(1e-14));
      assertThat(batch.velocity[lane]).isCloseTo(p / 2.5, within(1e-14));
    }
  }
}
