package isst.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The oracle is StrictMath. */
class VectorMathTest {
  private static double[] row(double x) {
    double[] row = Lanes.rows(1);
    Arrays.fill(row, x);
    return row;
  }

  private static double exp(double x) {
    double[] row = row(x);
    VectorMath.exp(row, row, row.length);
    return row[row.length - 1];
  }

  private static double log(double x) {
    double[] row = row(x);
    VectorMath.log(row, row, row.length);
    return row[row.length - 1];
  }

  @Test
  void expIsGoodToTwoUlp() {
    new Random(1)
        .doubles(20_000, -707, 709.7)
        .forEach(
            x ->
                assertThat(exp(x))
                    .isCloseTo(StrictMath.exp(x), within(2 * Math.ulp(StrictMath.exp(x)))));
  }

  @Test
  void logIsGoodToTwoUlpNearOneAndFarFromIt() {
    Random random = new Random(2);
    for (int i = 0; i < 20_000; i++) {
      double x = StrictMath.exp(random.nextGaussian() * Math.pow(10, i % 10 - 7));
      assertThat(log(x)).isCloseTo(StrictMath.log(x), within(2 * Math.ulp(StrictMath.log(x))));
    }
  }

  @Test
  void sineAndCosineHoldForLargeAngles() {
    Random random = new Random(3);
    double[] sines = Lanes.rows(1);
    double[] cosines = Lanes.rows(1);
    for (int i = 0; i < 20_000; i++) {
      double x = (2 * random.nextDouble() - 1) * Math.pow(10, i % 14 - 1);
      VectorMath.sinCos(row(x), sines, cosines, Lanes.COUNT);
      assertThat(sines[0]).isCloseTo(StrictMath.sin(x), within(4e-16));
      assertThat(cosines[0]).isCloseTo(StrictMath.cos(x), within(4e-16));
    }
  }

  @Test
  void specialValuesAreThoseOfTheStandard() {
    assertThat(exp(0)).isEqualTo(1);
    assertThat(exp(Double.NEGATIVE_INFINITY)).isZero();
    assertThat(exp(709.9)).isInfinite();
    assertThat(exp(1e300)).isInfinite();
    assertThat(exp(Double.NaN)).isNaN();
    assertThat(log(1)).isZero();
    assertThat(log(0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(log(Double.POSITIVE_INFINITY)).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(log(-1)).isNaN();
    assertThat(log(Double.NaN)).isNaN();
  }
}
