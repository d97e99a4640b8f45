package isst.model.custom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import isst.model.Model;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GradientCheckTest {
  /** A sum of one function of each coordinate, whose last derivative but one is off by a factor. */
  private static class Separable implements Potential {
    private final int dimension;
    private final Shape shape;
    private final double factor;

    Separable(int dimension, Shape shape, double factor) {
      this.dimension = dimension;
      this.shape = shape;
      this.factor = factor;
    }

    @Override
    public int dimension() {
      return dimension;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      double energy = 0;
      for (int k = 0; k < dimension; k++) {
        energy += shape.value().applyAsDouble(position[k]);
        gradient[k] = shape.slope().applyAsDouble(position[k]) * (k == dimension - 2 ? factor : 1);
      }
      return energy;
    }
  }

  record Shape(String name, DoubleUnaryOperator value, DoubleUnaryOperator slope) {}

  private static final Shape BOWL = new Shape("bowl", x -> x * x, x -> 2 * x);

  static Stream<Shape> shapes() {
    return Stream.of(
        BOWL,
        new Shape("offset", x -> 1e6 + x * x, x -> 2 * x),
        new Shape("cancelled offset", x -> (1e6 + x * x) - 1e6, x -> 2 * x),
        new Shape("faint", x -> 1e-20 * x * x, x -> 2e-20 * x),
        new Shape("steep", x -> 1e20 * x * x, x -> 2e20 * x),
        new Shape("wide", x -> Math.cos(1 + x / 1e4), x -> -Math.sin(1 + x / 1e4) / 1e4),
        new Shape("rapid", x -> Math.sin(1e6 * x), x -> 1e6 * Math.cos(1e6 * x)),
        new Shape("inflection", x -> x * x * x, x -> 3 * x * x),
        new Shape("rounded minimum", x -> 1 + Math.cos(x + Math.PI), x -> -Math.sin(x + Math.PI)),
        new Shape("kink", Math::abs, x -> x < 0 ? -1 : 1),
        new Shape("domain", x -> Math.log(x + 0.01), x -> 1 / (x + 0.01)));
  }

  private static GradientCheck.CheckResult check(int dimension, Shape shape, double factor) {
    return GradientCheck.of(new CustomModel(() -> new Separable(dimension, shape, factor)));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void passesTheRightGradientAndNamesAWrongOne(Shape shape) {
    GradientCheck.CheckResult right = check(3, shape, 1);
    assertThat(right.mismatch().map(GradientCheck.Mismatch::message)).isEmpty();
    assertThat(right.comparisons()).isPositive();
    for (double factor : new double[] {1.01, 0, -1, Double.NaN}) {
      assertThat(check(3, shape, factor).mismatch().map(GradientCheck.Mismatch::index))
          .as("factor %s", factor)
          .contains(1);
    }
  }

  @Test
  void findsOneWrongCoordinateAmongThousandsInFewComparisons() {
    GradientCheck.CheckResult result = check(5000, BOWL, 0.5);
    GradientCheck.Mismatch mismatch = result.mismatch().orElseThrow();
    double x = mismatch.position()[4998];
    assertThat(mismatch.claimed()).isEqualTo(x);
    assertThat(mismatch.finiteDifference()).isCloseTo(2 * x, withinPercentage(0.1));
    assertThat(mismatch.message()).contains("energy with respect to position[4998]");
    assertThat(result.comparisons()).isLessThan(400);
  }

  @Test
  void checksTheUntemperedPart() {
    Model model =
        new CustomModel(
            () ->
                new Separable(2, BOWL, 1) {
                  @Override
                  public double untempered(double[] position, double[] gradient) {
                    return position[1] * position[1];
                  }
                });
    assertThat(GradientCheck.of(model).mismatch().orElseThrow().message())
        .contains("untempered part with respect to position[1]");
  }

  @Test
  void comparesNothingWhereTheEnergyIsNeverFinite() {
    assertThat(check(2, new Shape("undefined", x -> Double.NaN, x -> 0), 1).comparisons()).isZero();
  }
}
