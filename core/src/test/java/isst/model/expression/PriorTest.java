package isst.model.expression;

import static isst.model.expression.Models.bounded;
import static isst.model.expression.Models.evaluate;
import static isst.model.expression.Models.formula;
import static isst.model.expression.Models.likelihood;
import static isst.model.expression.Models.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.ensemble.WalkerSeed;
import isst.input.InputException;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.ExactPrior;
import isst.model.Model;
import isst.model.Randomness;
import isst.model.Trait;
import isst.model.expression.Laws.Law;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Densities and distribution functions come from Commons Math, through {@link Laws}. */
class PriorTest {
  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final int DRAWS = 1600;

  /** A Kolmogorov–Smirnov distance that chance exceeds once in 10⁵. */
  private static final double LARGEST_DISTANCE = 2.47 / Math.sqrt(DRAWS);

  private record Case(String family, List<Double> parameters, double lower, double upper) {
    Law law(double factor) {
      double[] values = parameters.stream().mapToDouble(p -> p).toArray();
      values[values.length - 1] *= factor;
      return Laws.of(family, values);
    }

    Coordinate coordinate(String factor) {
      String list = parameters.stream().map(String::valueOf).collect(Collectors.joining(", "));
      Coordinate x = named("x", family + "(" + list + " * " + factor + ")");
      x = lower == -NONE ? x : x.lower(formula("" + lower));
      return upper == NONE ? x : x.upper(formula("" + upper));
    }
  }

  static Stream<Case> cases() {
    Map<String, List<Double>> families =
        Map.ofEntries(
            Map.entry("uniform", List.of(-1.0, 2.0)),
            Map.entry("loguniform", List.of(0.01, 20.0)),
            Map.entry("normal", List.of(0.5, 0.3)),
            Map.entry("lognormal", List.of(-1.0, 0.8)),
            Map.entry("exponential", List.of(3.0)),
            Map.entry("gamma", List.of(0.6, 2.0)),
            Map.entry("inv_gamma", List.of(3.0, 1.5)),
            Map.entry("beta", List.of(0.7, 2.5)),
            Map.entry("cauchy", List.of(0.5, 0.1)),
            Map.entry("student_t", List.of(3.0, 0.5, 0.1)),
            Map.entry("weibull", List.of(1.4, 0.6)),
            Map.entry("laplace", List.of(0.5, 0.2)));
    double[][] bounds = {{-NONE, NONE}, {0.5, NONE}, {0.95, NONE}, {-NONE, 0.15}, {0.3, 0.32}};
    return families.keySet().stream()
        .sorted()
        .flatMap(f -> Stream.of(bounds).map(b -> new Case(f, families.get(f), b[0], b[1])));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void uIsTheDensityOnTheLineAndDrawsFollowIt(Case given) {
    Model model = likelihood("x", given.coordinate("1"));
    assertDensity(model, new double[1], given, given.law(1), 0);
    assertDraws(model, given, values -> given.law(1));
  }

  /** The last parameter is multiplied by s, which is uniform on [1, 2]. */
  @ParameterizedTest
  @MethodSource("cases")
  void priorsMayDependOnLaterCoordinates(Case given) {
    Model model = likelihood("x", given.coordinate("s"), named("s", "uniform(1, 2)"));
    boolean whole = given.lower == -NONE && given.upper == NONE;
    boolean halved = given.family.equals("student_t") && given.lower == 0.5;
    if (!whole && !halved && given.family.matches("gamma|inv_gamma|beta|student_t")) {
      assertThat(model.exactPrior()).isEmpty();
      assertThat(model.improperCoordinate()).isEmpty();
      return;
    }
    assertDensity(model, new double[2], given, given.law(1.5), Math.log(2 * Math.PI) / 2);
    assertDraws(model, given, values -> given.law(values[1]));
  }

  /** V is −x, so its slope gives the Jacobian. */
  private static void assertDensity(Model model, double[] z, Case given, Law law, double rest) {
    Evaluator evaluator = model.newEvaluator();
    for (double place : new double[] {-2.1, -0.4, 0, 0.9, 1.7}) {
      z[0] = place;
      Batch batch = evaluate(evaluator, z);
      double x = -batch.energy[0];
      assertThat(x).isStrictlyBetween(given.lower, given.upper);
      double density = law.density().applyAsDouble(x) / law.mass(given.lower, given.upper);
      assertThat(batch.untemperedEnergy[0])
          .isCloseTo(rest - Math.log(density * Math.abs(batch.gradient[0])), within(1e-9));
      for (int k = 0; k < z.length; k++) {
        double[] moved = z.clone();
        moved[k] += 1e-6;
        Batch ahead = evaluate(evaluator, moved);
        moved[k] -= 2e-6;
        Batch behind = evaluate(evaluator, moved);
        double slope = (ahead.untemperedEnergy[0] - behind.untemperedEnergy[0]) / 2e-6;
        assertThat(batch.untemperedGradient[k * Lanes.COUNT])
            .isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
        assertThat(batch.gradient[k * Lanes.COUNT])
            .isCloseTo((ahead.energy[0] - behind.energy[0]) / 2e-6, within(1e-7));
      }
    }
  }

  private interface Conditional {
    Law given(double[] values);
  }

  private static void assertDraws(Model model, Case given, Conditional conditional) {
    double[] ranks =
        Stream.of(observed(model, model.exactPrior().orElseThrow(), DRAWS))
            .mapToDouble(
                values -> {
                  Law law = conditional.given(values);
                  return law.mass(given.lower, values[0]) / law.mass(given.lower, given.upper);
                })
            .toArray();
    assertUniform(ranks);
  }

  private static void assertUniform(double[] ranks) {
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new UniformRealDistribution(), ranks))
        .isLessThan(LARGEST_DISTANCE);
  }

  @Test
  void aFlatBoxIsAStandardGaussian() {
    Model model = likelihood("x", bounded("x", "0", "1e6"));
    for (double z : new double[] {-30, -1, 0, 5}) {
      Batch batch = evaluate(model.newEvaluator(), z);
      assertThat(batch.untemperedEnergy[0])
          .isCloseTo((z * z + Math.log(2 * Math.PI)) / 2, within(1e-13));
      assertThat(-batch.energy[0] / Laws.of("normal", 0, 1).mass(-NONE, z))
          .isCloseTo(1e6, within(1e-6));
    }
    assertThat(model.exactPrior()).isPresent();
    assertThat(model.advice().traits()).containsExactlyInAnyOrder(Trait.LIKELIHOOD, Trait.NO_START);
  }

  @Test
  void withNoPriorTheMeasureIsFlatBetweenBoundsThatMove() {
    Model triangle = likelihood("0", bounded("a", "0", "1"), bounded("b", "a", "1"));
    Evaluator evaluator = triangle.newEvaluator();
    double area = 0;
    for (double a = -7; a < 7; a += 0.5) {
      for (double b = -7; b < 7; b += 0.5) {
        area += Math.exp(-evaluate(evaluator, a, b).untemperedEnergy[0]) / 4;
      }
    }
    assertThat(area).isCloseTo(0.5, within(1e-9));
    assertThat(triangle.exactPrior()).isEmpty();
  }

  @Test
  void aPeriodicCoordinateIsUniformOverItsRange() {
    Model model = likelihood("cos(t)", Coordinate.scalar("", "t").periodic(0, 2 * Math.PI));
    assertThat(evaluate(model.newEvaluator(), 9).untemperedEnergy[0])
        .isCloseTo(Math.log(2 * Math.PI), within(1e-15));
    assertUniform(
        Stream.of(observed(model, model.exactPrior().orElseThrow(), DRAWS))
            .mapToDouble(t -> t[0] / (2 * Math.PI))
            .toArray());
  }

  /** For a small shape, shape × log x is the logarithm of a uniform number. */
  @Test
  void vaguePriorsGiveFiniteDrawsAndEnergies() {
    Model model =
        likelihood(
            "0",
            named("a", "gamma(0.001, 0.001)"),
            named("b", "inv_gamma(0.001, 0.001)"),
            named("c", "beta(0.001, 0.001)"),
            named("d", "normal(0, 1)").lower(formula("50")));
    Model hierarchy =
        likelihood(
            "0",
            named("a", "inv_gamma(0.001, 0.001)"),
            named("b", "student_t(a, 0, a)").lower(formula("1")),
            named("c", "gamma(a, b)").upper(formula("b")));
    Randomness random = new WalkerSeed(1, 0);
    Evaluator evaluator = model.newEvaluator();
    double[] z = new double[4];
    double[] ranks = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      model.exactPrior().orElseThrow().draw(z, random);
      assertThat(evaluate(evaluator, z).untemperedEnergy[0]).isFinite();
      ranks[i] = Math.exp(0.001 * (z[0] + Math.log(0.001)));
      hierarchy.start(z, random);
      assertThat(Arrays.stream(z).allMatch(Double::isFinite)).isTrue();
    }
    assertUniform(ranks);
  }

  @Test
  void wildPositionsGiveEnergiesThatAreNotFinite() {
    Model model =
        likelihood(
            "student_t_lpdf(1, a, b, c) + erf(b) + poisson_lpmf(b, a)",
            named("a", "gamma(2, 1)"),
            named("b", "cauchy(0, a)").lower(formula("-1")),
            named("c", "beta(a, 2)"));
    Evaluator evaluator = model.newEvaluator();
    for (double wild : new double[] {Double.NaN, NONE, -NONE, Double.MAX_VALUE}) {
      for (int k = 0; k < 3; k++) {
        double[] z = new double[3];
        z[k] = wild;
        Batch batch = evaluate(evaluator, z);
        assertThat(Double.isFinite(batch.energy[0] + batch.untemperedEnergy[0])).isFalse();
      }
    }
  }

  @Test
  void startsAreInTermsOfTheBoundedValue() {
    Model model =
        likelihood(
            "0",
            Coordinate.scalar("", "a", 3).prior(formula("loguniform(1, 10)")),
            Coordinate.scalar("", "b", -2).upper(formula("a")),
            Coordinate.scalar("", "c").lower(formula("5")),
            Coordinate.scalar("", "d").lower(formula("-5")),
            Coordinate.scalar("", "e").normalStart(1).lower(formula("0")),
            Coordinate.scalar("", "f", 0).lower(formula("0")),
            named("g", "normal(100 * a, 1)"));
    for (double[] x : observed(model, model::start, 20)) {
      assertThat(Arrays.copyOf(x, 4)).containsExactly(new double[] {3, -2, 6, 0}, within(1e-12));
      assertThat(x[4]).isStrictlyBetween(0.0, 5.0).isNotEqualTo(1);
      assertThat(x[5]).isEqualTo(1);
      assertThat(x[6]).isCloseTo(300, within(5.0)).isNotEqualTo(300);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
          norml(0, 1); 0; unknown prior 'norml'. Did you mean 'normal'?
          2 * normal(0, 1); 0; expected one distribution
          normal(0); 0; write normal(mean, sd)
          normal(0, -1); 0; column 11: in normal(mean, sd), sd must be finite and above zero, not -1
          normal(0, z); 0; unknown name 'z'
          uniform(2, 1); 0; its bounds are 2 and 1
          beta(1, 1); 1; its bounds are 1 and 1
          gamma(2, 1); 1e5; next to no mass
          normal(0, 1); 0.75; the start is outside the bounds
          normal(x, 1); 0; a prior or a bound depends on itself: x -> x
          normal(0, 1); energy; depends on itself
          normal(0, y); 0; sd can be -
          uniform(y, 1); -9; the lower bound can be above the upper
          """)
  void refuses(String prior, String lower, String message) {
    assertThatThrownBy(
            () ->
                likelihood(
                    "x",
                    Coordinate.scalar("here", "x", 0.5).prior(formula(prior)).lower(formula(lower)),
                    named("y", "normal(0, 1)")))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("here: ")
        .hasMessageContaining(message);
  }

  @Test
  void refusesCyclesAndPeriodicBounds() {
    assertThatThrownBy(() -> likelihood("0", named("a", "normal(b, 1)"), bounded("b", "a", "9")))
        .hasMessageContaining("a -> b -> a");
    assertThatThrownBy(() -> likelihood("0", bounded("t", "0", "1").periodic(0, 1)))
        .hasMessageContaining("takes no lower");
  }

  /** Returns the observables at each of some draws. */
  private static double[][] observed(Model model, ExactPrior source, int count) {
    Evaluator evaluator = model.newEvaluator();
    Randomness random = new WalkerSeed(1, 0);
    double[] position = new double[model.dimension()];
    Batch batch = new Batch(position.length);
    double[] values = Lanes.rows(model.observables().size());
    double[][] draws = new double[count][model.observables().size()];
    for (int first = 0; first < count; first += Lanes.COUNT) {
      for (int lane = 0; lane < Lanes.COUNT; lane++) {
        source.draw(position, random);
        Lanes.set(batch.position, lane, position);
      }
      evaluator.evaluate(batch);
      evaluator.observe(batch, values);
      for (int lane = 0; lane < Lanes.COUNT && first + lane < count; lane++) {
        Lanes.get(values, lane, draws[first + lane]);
      }
    }
    return draws;
  }
}
