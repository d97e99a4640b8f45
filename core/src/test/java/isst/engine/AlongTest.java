package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.input.InputException;
import isst.model.CurieWeiss;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.RunResults;
import isst.settings.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs with windows, against answers from quadrature. */
class AlongTest {
  private static ExpressionBuilder formula(String energy) {
    return ExpressionModel.builder(new Formula("energy", energy));
  }

  /** V = −K m⁴, with m the mean of cos θ over 100 angles. */
  private static Model quarticMagnet() {
    return formula("-100 * m^4")
        .coordinate(
            Coordinate.array("theta", "theta", 100, 0)
                .uniformStart(-3.14, 3.14)
                .periodic(-Math.PI, Math.PI))
        .observable("m", new Formula("m", "sum(i, 0, 99, cos(theta[i])) / 100"))
        .build();
  }

  /** Barriers of 40 kT, and wells of unequal depth. */
  private static double tilted(double x) {
    return 40 * (x * x - 1) * (x * x - 1) + x;
  }

  private static Model tiltedWell() {
    return formula("40 * (x^2 - 1)^2 + x")
        .coordinate(Coordinate.scalar("x", "x", 1))
        .observable("right", new Formula("right", "x > 0"))
        .build();
  }

  private static double integral(UnivariateFunction function, double from, double to) {
    return new GaussIntegratorFactory().legendre(100, from, to).integrate(function);
  }

  private static List<Code> codes(RunResults results) {
    return results.diagnostics().stream().map(Diagnostic::code).toList();
  }

  /** Compares the profile's density in every bin, in logarithm, and returns the largest error. */
  private static double assertProfile(
      RunResults results, String name, DoubleBinaryOperator massBetween) {
    double[] centres = Trial.column(results, "histogram-along", name);
    double[] densities = Trial.column(results, "histogram-along", "density");
    double[] errors = Trial.column(results, "histogram-along", "error");
    double width = centres[1] - centres[0];
    double worst = 0;
    for (int bin = 0; bin < centres.length; bin++) {
      double exact =
          massBetween.applyAsDouble(centres[bin] - width / 2, centres[bin] + width / 2) / width;
      Estimate log = new Estimate(Math.log(densities[bin]), errors[bin] / densities[bin]);
      Trial.assertAgrees(log, Math.log(exact), 0.15, name + " = " + centres[bin]);
      worst = Math.max(worst, log.error());
    }
    return worst;
  }

  /** The reference values are from the exact density of m, by quadrature. */
  @Test
  void windowsAlongTheEnergyCrossAFirstOrderTransition() {
    double[] logZ = {0, 0.02406, 2.72808, 6.00033, 12.84926, 27.13880};
    double[] energy = {-0.00854, -1.37647, -61.77619, -67.20624, -69.59241, -73.13764};

    RunResults results =
        new Trial(quarticMagnet(), 200_000, 1.5, 2.2)
            .along("energy", 20)
            .set(Setting.TIME_STEP, 0.2)
            .reportAt(1.5, 1.75, 1.85, 1.9, 2, 2.2)
            .run();

    Estimates estimates = results.estimates();
    for (int b = 0; b < logZ.length; b++) {
      int target = estimates.index().reported(b);
      Trial.assertAgrees(estimates.logZ(target), logZ[b], 0.1, "log Z " + b);
      Trial.assertAgrees(estimates.mean(target, 0), energy[b], 0.3, "energy " + b);
      assertThat(estimates.logZ(target).error()).isLessThan(0.1);
    }
    assertThat(results.warnings()).isEmpty();
  }

  /** Up to β = 2.2 no walker orders, and only the search knows of that phase. By 4 many do. */
  @ParameterizedTest
  @CsvSource({"2.2, MISSED_PHASE", "4, FIRST_ORDER"})
  void temperatureAloneSaysThatTheTransitionIsOfFirstOrder(double cold, Code code) {
    RunResults results =
        new Trial(quarticMagnet(), 20_000, 1.5, cold)
            .set(Setting.TIME_STEP, 0.2)
            .set(Setting.WARM_UP, 20_000L)
            .run();

    assertThat(codes(results)).contains(code);
    assertThat(results.warnings())
        .anySatisfy(warning -> assertThat(warning).contains("first-order", "along.energy"));
  }

  @Test
  void theGapBetweenSparseNodesIsNoTransition() {
    Trial trial = Trial.harmonic(400, 0, 20_000, 1, 4).ladder(Setting.Spacing.GEOMETRIC, 3);

    assertThat(codes(trial.run())).contains(Code.SPARSE_NODES).doesNotContain(Code.FIRST_ORDER);
  }

  @ParameterizedTest
  @EnumSource
  void oneTemperatureGivesTheWholeProfile(Setting.Scheme scheme) {
    RunResults results =
        new Trial(tiltedWell(), 100_000, 1)
            .along("x", 20, -1.2, 1.2)
            .set(Setting.INTEGRATOR, scheme)
            .set(Setting.TIME_STEP, 0.01)
            .run();

    UnivariateFunction weight = x -> Math.exp(-tilted(x));
    double z = integral(weight, -1.5, 0) + integral(weight, 0, 1.5);
    assertThat(assertProfile(results, "x", (from, to) -> integral(weight, from, to) / z))
        .isLessThan(0.1);
    assertThat(results.warnings()).isEmpty();
  }

  /**
   * The range ends on the barrier's flank, so a deep basin lies just outside it. The windows' share
   * of the samples has the mean 0.50 over seeds, and the standard deviation 0.04.
   */
  @Test
  void aBasinBesideTheRangeIsNoTrap() {
    RunResults results = new Trial(tiltedWell(), 20_000, 1).along("x", 10, -0.85, 0.85).run();

    double[] shares = Trial.column(results, "windows", "window_share");
    assertThat(Arrays.stream(shares).sum()).isGreaterThan(0.5 - 4 * 0.04);
    assertThat(Arrays.stream(shares)).allMatch(share -> share > 0.01);
    assertThat(results.warnings()).isEmpty();
  }

  /** On a circle, V = 12 cos 2t + cos t. The second observable is an independent Gaussian. */
  @Test
  void twoObservablesAndTemperatureTogether() {
    Model model =
        formula("12 * cos(2 * t) + cos(t + 1) + y^2 / 2")
            .coordinate(Coordinate.scalar("t", "t", 1.5).periodic(0, 2 * Math.PI))
            .coordinate(Coordinate.scalar("y", "y", 0))
            .observable("upper", new Formula("upper", "t > pi"))
            .build();

    RunResults results =
        new Trial(model, 30_000, 1, 2).along("t", 12).along("y", 6, -4, 4).reportAt(1, 2).run();

    Estimates estimates = results.estimates();
    double[][] halves = new double[2][];
    for (int b = 0; b < 2; b++) {
      double beta = b + 1;
      UnivariateFunction weight =
          t -> Math.exp(-beta * (12 * Math.cos(2 * t) + Math.cos(t + 1))) / Math.sqrt(beta);
      halves[b] =
          new double[] {integral(weight, 0, Math.PI), integral(weight, Math.PI, 2 * Math.PI)};
      Trial.assertAgrees(
          estimates.mean(estimates.index().reported(b), 3),
          halves[b][1] / (halves[b][0] + halves[b][1]),
          0.0015,
          "upper");
    }
    Trial.assertAgrees(
        estimates.logZ(estimates.index().coldest()),
        Math.log((halves[1][0] + halves[1][1]) / (halves[0][0] + halves[0][1])),
        0.0002,
        "log Z");
    assertThat(results.warnings()).isEmpty();
  }

  /** The density of m is the inverse Fourier transform of I₀(λ + ik)^K, at the saddle point λ. */
  private static double logDensityOfMagnetisation(int spins, double beta, double m) {
    double[] cosines =
        IntStream.range(0, 64).mapToDouble(j -> Math.cos(Math.PI * (j + 0.5) / 64)).toArray();
    Function<Complex, Complex> bessel =
        z ->
            Arrays.stream(cosines)
                .mapToObj(c -> z.multiply(c).exp())
                .reduce(Complex::add)
                .orElseThrow();
    double saddle = m * (2 - m * m) / (1 - m * m);
    Complex peak = bessel.apply(new Complex(saddle));
    double reach = 14 / Math.sqrt(spins) * (1 + Math.abs(saddle));
    double sum = 0;
    for (double k = reach / 80; k < reach; k += reach / 40) {
      sum +=
          bessel
              .apply(new Complex(saddle, k))
              .divide(peak)
              .log()
              .subtract(new Complex(0, k * m))
              .multiply(spins)
              .exp()
              .getReal();
    }
    return spins * (Math.log(peak.getReal()) - saddle * m + beta * m * m / 2)
        + Math.log(sum * reach);
  }

  /** A barrier of 16 kT. */
  @Test
  void theMagnetsProfileIsExact() {
    int spins = 100;
    RunResults results =
        new Trial(new CurieWeiss(spins, 0), 200_000, 3).along("m", 20, -0.85, 0.85).run();

    double peak = logDensityOfMagnetisation(spins, 3, 0.72);
    UnivariateFunction density = m -> Math.exp(logDensityOfMagnetisation(spins, 3, m) - peak);
    double z = 2 * integral(density, 0, 0.95);
    GaussIntegratorFactory rules = new GaussIntegratorFactory();
    assertThat(
            assertProfile(
                results, "m", (from, to) -> rules.legendre(4, from, to).integrate(density) / z))
        .isLessThan(0.25);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void aRangeThatNoWalkerReachesIsNamedAndTheAveragesStayRight() {
    Trial trial = Trial.magnet(10, 20_000).along("m", 20, 2, 3).set(Setting.WARM_UP, 10_000L);
    RunResults results = trial.run();

    assertThat(codes(results)).containsExactly(Code.RANGE_UNREACHED);
    trial.assertExact(results, 0.05);
  }

  @Test
  void windowsAboveTheCeilingAreGivenUp() {
    Trial trial =
        new Trial(tiltedWell(), 5_000, 1).along("x", 20, -1.2, 1.2).set(Setting.CEILING, 10.0);

    assertThat(trial.run().warnings())
        .anySatisfy(
            warning ->
                assertThat(warning)
                    .contains("given up", "10 kT", "tempering.ceiling")
                    .containsPattern("such as the one at -\\d"));
  }

  @Test
  void tooFewWindowsAreNamed() {
    Model ripples =
        formula("12 * cos(6 * t)")
            .coordinate(Coordinate.scalar("t", "t", 0).uniformStart(0, 6).periodic(0, 2 * Math.PI))
            .build();
    Trial trial =
        new Trial(ripples, 5_000, 1)
            .along("t", 6)
            .set(Setting.TIME_STEP, 0.01)
            .set(Setting.WARM_UP, 20_000L);

    assertThat(codes(trial.run())).contains(Code.FEW_WINDOWS);
  }

  @Test
  void windowsThatAStepLeapsOverAreNamed() {
    Trial trial =
        Trial.harmonic(20, 0, 5_000, 1).along("energy", 300, 9, 11).set(Setting.WARM_UP, 5_000L);

    assertThat(codes(trial.run())).contains(Code.NARROW_WINDOWS);
  }

  @Test
  void aShortRunHasNotCrossedTheWindows() {
    Trial trial = new Trial(new CurieWeiss(50, 0), 500, 3).along("m", 20, -0.8, 0.8);

    assertThat(codes(trial.run())).contains(Code.WINDOWS_UNCROSSED);
  }

  @Test
  void anObservableWithNoGradientIsRefused() {
    assertThatThrownBy(() -> new Trial(tiltedWell(), 10, 1).along("right", 20, 0, 1).experiment())
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("tempering.along.right", "no gradient");
  }
}
