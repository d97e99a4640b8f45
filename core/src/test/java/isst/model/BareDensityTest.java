package isst.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.BareDensity.Tails;
import isst.model.custom.GradientCheck;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.LogisticDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The reference's draws and density, against Commons Math. */
class BareDensityTest {
  private static final int LENGTH = 2000;

  private static BareDensity of(String energy, Coordinate coordinate, Tails tails) {
    ExpressionModel density =
        ExpressionModel.builder(new Formula("energy", energy)).coordinate(coordinate).build();
    return new BareDensity(density, 0, density.started(), tails);
  }

  private static Batch evaluated(Model model, double... position) {
    Batch batch = new Batch(model);
    batch.fill(position);
    try (Evaluator evaluator = model.newEvaluator()) {
      evaluator.evaluate(batch);
    }
    return batch;
  }

  @ParameterizedTest
  @EnumSource(Tails.class)
  void theReferenceIsNormalisedAndCancelsAtTheColdEnd(Tails tails) {
    RealDistribution exact =
        tails == Tails.HEAVY ? new CauchyDistribution() : new LogisticDistribution(0, 2.0 / 3);
    Model model = of("x[0]^2", Coordinate.array("x", "x", LENGTH), tails);
    double[] draw = new double[LENGTH];
    model.exactPrior().orElseThrow().draw(draw, Randomness.fixed());
    assertThat(new KolmogorovSmirnovTest().kolmogorovSmirnovStatistic(exact, draw))
        .isLessThan(2 / Math.sqrt(LENGTH));
    double logReference = 0;
    for (double x : draw) {
      logReference += Math.log(exact.density(x));
    }
    Batch batch = evaluated(model, draw);
    assertThat(batch.untemperedEnergy[0]).isCloseTo(-logReference, within(1e-8));
    assertThat(batch.energy[0]).isCloseTo(draw[0] * draw[0] + logReference, within(1e-8));
    assertThat(GradientCheck.require(of("x^4", Coordinate.scalar("x", "x"), tails), ""))
        .isPositive();
  }

  @Test
  void theReferenceRemainsWhereTheDensityIsUndefined() {
    Batch batch = evaluated(of("log(x)", Coordinate.scalar("x", "x"), Tails.HEAVY), -1);
    assertThat(batch.energy[0]).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(batch.untemperedEnergy[0]).isCloseTo(Math.log(2 * Math.PI), within(1e-12));
  }

  @Test
  void aGivenStartIsKept() {
    BareDensity given = of("x^2", Coordinate.scalar("x", "x", 7), Tails.HEAVY);
    assertThat(given.findStart()).containsExactly(7);
    assertThat(given.is(Trait.NO_START)).isFalse();
    BareDensity open = of("x^2", Coordinate.scalar("x", "x"), Tails.HEAVY);
    assertThat(open.findStart()[0]).isNotZero().isBetween(-2.0, 2.0);
    assertThat(open.is(Trait.NO_START)).isTrue();
  }
}
