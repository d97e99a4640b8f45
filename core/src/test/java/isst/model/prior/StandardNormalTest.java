package isst.model.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardNormalTest {
  /** The values are log(erfc(u / √2) / 2) from mpmath, with 50 digits. */
  @ParameterizedTest
  @CsvSource({
    "-8, -6.220960574271786e-16",
    "-1, -0.17275377902344988",
    "0, -0.6931471805599453",
    "0.25, -0.9130617648111351",
    "1, -1.8410216450092636",
    "2.5, -5.08164827727869",
    "4, -10.360101486527292",
    "9, -43.628149113332114",
    "38, -726.5572160188201",
    "1000, -500007.82669481216",
    "1e8, -5000000000000019.0"
  })
  void theTailKeepsItsDigits(double u, double expected) {
    assertThat(StandardNormal.logSurvival(u)).isCloseTo(expected, within(-4e-15 * expected));
  }

  @Test
  void theQuantileInvertsTheTail() {
    for (double size = 1e-6; size < 1e9; size *= 1.03) {
      for (double u : new double[] {size, -Math.min(size, 30)}) {
        assertThat(StandardNormal.inverseLogSurvival(StandardNormal.logSurvival(u)))
            .isCloseTo(u, within(2e-15 * (1 + Math.abs(u))));
      }
    }
  }
}
