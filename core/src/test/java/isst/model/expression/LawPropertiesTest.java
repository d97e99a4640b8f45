package isst.model.expression;

import static isst.model.expression.Models.evaluate;
import static isst.model.expression.Models.firstLane;
import static isst.model.expression.Models.formula;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Randomness;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.prior.CountFamily;
import isst.model.prior.Family;
import isst.model.prior.Law;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Checks that each law's density, tails, gradients and draws agree with each other. */
class LawPropertiesTest {
  private static final int DRAWS = 2500;

  /** A Kolmogorov–Smirnov distance that chance exceeds once in 10⁵. */
  private static final double LARGEST_DISTANCE = 2.47 / Math.sqrt(DRAWS);

  private static final double[] AWKWARD = {
    0,
    -1,
    0.5,
    1,
    3,
    1e-320,
    1e-300,
    1e-16,
    1e16,
    1e300,
    Double.MAX_VALUE,
    -1e300,
    Double.POSITIVE_INFINITY,
    Double.NEGATIVE_INFINITY,
    Double.NaN
  };

  private final Random random = new Random(1);
  private final Randomness randomness = Randomness.from(random);

  /** A compiled function of a variate and a law's parameters. */
  private record Compiled(Evaluator evaluator) {
    static Compiled of(Law law, String suffix) {
      int count = 1 + law.parameters().size();
      String call =
          IntStream.range(0, count)
              .mapToObj(i -> "a[" + i + "]")
              .collect(joining(", ", law.formulaName() + suffix + "(", ")"));
      Coordinate arguments = Coordinate.array("", "a", count, 0);
      return new Compiled(
          ExpressionModel.builder(formula(call)).coordinate(arguments).build().newEvaluator());
    }

    Batch batch(double x, double[] parameters) {
      return evaluate(
          evaluator, DoubleStream.concat(DoubleStream.of(x), Arrays.stream(parameters)).toArray());
    }

    double at(double x, double[] parameters) {
      return batch(x, parameters).energy[0];
    }

    double exp(double x, double[] parameters) {
      return Math.exp(at(x, parameters));
    }
  }

  static List<Law> laws() {
    return Law.all();
  }

  private double[] parameters(Law law) {
    double[] values = random.doubles(law.parameters().size(), -1.5, 1.5).toArray();
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (law.parameters().get(i)) {
            case "p" -> random.nextDouble(0.05, 0.95);
            case "n" -> random.nextInt(1, 200);
            case "lo" -> random.nextInt(1, 4);
            case "hi" -> random.nextInt(4, 12);
            default ->
                law.needsPositive(i)
                        || law == CountFamily.POISSON
                        || law == CountFamily.NEG_BINOMIAL_2
                    ? Math.exp(random.nextDouble(-0.5, 4))
                    : values[i];
          };
    }
    // A wide lognormal has draws at which differences are too coarse.
    values[values.length - 1] /= law == Family.LOGNORMAL ? 20 : 1;
    return values;
  }

  /** The tails of an angle are measured from −π, whatever its mode. */
  private double draw(Law law, double[] parameters) {
    double x = law.sample(parameters, randomness);
    if (law != Family.VON_MISES) {
      return x;
    }
    assertThat(x).isCloseTo(parameters[0], within(Math.PI));
    return Math.IEEEremainder(x, 2 * Math.PI);
  }

  @ParameterizedTest
  @MethodSource("laws")
  void gradientsMatchDifferences(Law law) {
    for (String suffix :
        law instanceof Family ? List.of("_lpdf", "_lcdf", "_lccdf") : List.of("_lpmf")) {
      Compiled function = Compiled.of(law, suffix);
      for (int trial = 0; trial < 20; trial++) {
        double[] parameters = parameters(law);
        double x = draw(law, parameters);
        double[] gradient = firstLane(function.batch(x, parameters).gradient);
        for (int i = 0; i < parameters.length; i++) {
          boolean isWhole =
              law instanceof CountFamily && law.parameters().get(i).matches("n|lo|hi");
          double step = 1e-7 * Math.abs(parameters[i]);
          double[] moved = parameters.clone();
          moved[i] += step;
          double ahead = function.at(x, moved);
          moved[i] -= 2 * step;
          double slope = isWhole ? 0 : (ahead - function.at(x, moved)) / (2 * step);
          assertThat(gradient[i + 1])
              .isCloseTo(slope, within(1e-5 * Math.abs(slope) + 1e-12 / step));
        }
      }
    }
  }

  /** With the tails adding to one, the last check shows that the density integrates to one. */
  @ParameterizedTest
  @EnumSource(Family.class)
  void tailsAddToOneAndIntegrateTheDensity(Family family) {
    Compiled density = Compiled.of(family, "_lpdf");
    Compiled lower = Compiled.of(family, "_lcdf");
    Compiled upper = Compiled.of(family, "_lccdf");
    for (int trial = 0; trial < 30; trial++) {
      double[] p = parameters(family);
      double x = draw(family, p);
      double height = density.exp(x, p);
      assertThat(lower.exp(x, p) + upper.exp(x, p)).isCloseTo(1, within(1e-12));
      assertThat(lower.batch(x, p).gradient[0] * lower.exp(x, p))
          .isCloseTo(height, within(1e-10 * height));
      assertThat(upper.batch(x, p).gradient[0] * upper.exp(x, p))
          .isCloseTo(-height, within(1e-10 * height));
      assertThat(lower.exp(-1e300, p)).isCloseTo(0, within(1e-100));
      assertThat(upper.exp(1e300, p)).isCloseTo(0, within(1e-100));
      double y = x + 1e-3 * Math.min(lower.exp(x, p), upper.exp(x, p)) / height;
      double area =
          new GaussIntegratorFactory().legendre(8, x, y).integrate(t -> density.exp(t, p));
      assertThat(lower.exp(y, p) - lower.exp(x, p)).isCloseTo(area, within(1e-7 * area));
    }
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void drawsFollowTheTails(Family family) {
    for (int trial = 0; trial < 2; trial++) {
      assertDrawsFollowTheTails(family, parameters(family));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "GAMMA, 1e16, 3",
    "GAMMA, 0.02, 3",
    "INV_GAMMA, 1e16, 3",
    "BETA, 1e16, 3e16",
    "BETA, 2, 1e16",
    "WEIBULL, 1e9, 2",
    "VON_MISES, 1, 1e16",
    "VON_MISES, 3, 0",
    "VON_MISES, -40, 0.5"
  })
  void extremeDrawsFollowTheTails(Family family, double first, double second) {
    assertDrawsFollowTheTails(family, new double[] {first, second});
  }

  private void assertDrawsFollowTheTails(Family family, double[] parameters) {
    Compiled lower = Compiled.of(family, "_lcdf");
    assertUniform(DoubleStream.generate(() -> lower.exp(draw(family, parameters), parameters)));
  }

  @ParameterizedTest
  @EnumSource(CountFamily.class)
  void massesAddToOneAndDrawsFollowThem(CountFamily family) {
    Compiled mass = Compiled.of(family, "_lpmf");
    for (int trial = 0; trial < 4; trial++) {
      double[] parameters = parameters(family);
      double[] below = new double[4000];
      for (int k = 1; k < below.length; k++) {
        below[k] = below[k - 1] + mass.exp(k - 1, parameters);
      }
      assertThat(below[below.length - 1]).isCloseTo(1, within(1e-11));
      // A rank that is spread evenly over each count's share of [0, 1] is uniform.
      assertUniform(
          IntStream.generate(() -> (int) draw(family, parameters))
              .mapToDouble(k -> below[k] + random.nextDouble() * (below[k + 1] - below[k])));
    }
  }

  /** At these sizes the counts are normal, to far better than the test can see. */
  @ParameterizedTest
  @CsvSource({
    "POISSON, 1e16, 0, 1e16, 1e16",
    "POISSON, 1e24, 0, 1e24, 1e24",
    "BINOMIAL, 1e16, 0.75, 0.75e16, 0.1875e16",
    "BINOMIAL, 1e300, 1e-290, 1e10, 1e10",
    "BINOMIAL_LOGIT, 1e16, 0, 0.5e16, 0.25e16",
    "NEG_BINOMIAL_2, 1e16, 1e16, 1e16, 2e16"
  })
  void hugeCountsHaveTheRightSpread(
      CountFamily family, double first, double second, double mean, double variance) {
    NormalDistribution normal = new NormalDistribution(mean, Math.sqrt(variance));
    double[] parameters = {first, second};
    assertUniform(
        DoubleStream.generate(() -> normal.cumulativeProbability(draw(family, parameters))));
  }

  private static void assertUniform(DoubleStream ranks) {
    double[] values = ranks.limit(DRAWS).toArray();
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new UniformRealDistribution(), values))
        .isLessThan(LARGEST_DISTANCE);
  }

  /** No argument may make a function throw or loop. Invalid ones must not give a usable number. */
  @ParameterizedTest
  @MethodSource("laws")
  void invalidArgumentsGiveNoNumber(Law law) {
    for (String suffix :
        law instanceof Family ? List.of("_lpdf", "_lcdf", "_lccdf") : List.of("_lpmf")) {
      Compiled function = Compiled.of(law, suffix);
      for (int trial = 0; trial < 300; trial++) {
        double[] all =
            random
                .ints(1 + law.parameters().size(), 0, AWKWARD.length)
                .mapToDouble(i -> AWKWARD[i])
                .toArray();
        double[] parameters = Arrays.copyOfRange(all, 1, all.length);
        double value = function.at(all[0], parameters);
        double draw = law.sample(parameters, randomness);
        List<Builtins.Demand> violated = violated(law.formulaName() + suffix, all);
        String call = law.formulaName() + suffix + Arrays.toString(all);
        if (!violated.isEmpty() || Arrays.stream(parameters).anyMatch(Double::isNaN)) {
          assertThat(value).as(call).isIn(Double.NaN, Double.NEGATIVE_INFINITY);
        } else if (suffix.endsWith("cdf")) {
          assertThat(value > 0).as(call).isFalse();
        }
        if (violated.stream().anyMatch(demand -> demand.argument() > 0)) {
          assertThat(draw).as(call).isNaN();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          poisson_lpmf; 2.5 1; 0 a whole number, 0 or more
          poisson_log_lpmf; -1 -3; 0 a whole number, 0 or more
          bernoulli_logit_lpmf; 2 0; 0 0 or 1
          binomial_lpmf; 4 3 0.5; 0 at most n
          binomial_lpmf; 1 3.5 0.5; 1 a whole number, 0 or more
          binomial_lpmf; 1 3 1.5; 2 from 0 to 1
          lognormal_lpdf; 0 0 1; 0 above zero
          student_t_lccdf; 0 3 0 0; 3 above zero
          uniform_lpdf; 0 1 1; 2 above lo
          """)
  void aDemandNamesTheArgumentAtFault(String name, String arguments, String expected) {
    double[] values = Stream.of(arguments.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(violated(name, values))
        .extracting(demand -> demand.argument() + " " + demand.wanted())
        .containsExactly(expected);
  }

  private static List<Builtins.Demand> violated(String name, double[] arguments) {
    Graph graph = new Graph(0);
    List<Expr> constants =
        Arrays.stream(arguments).mapToObj(x -> new Expr(graph, Node.constant(x))).toList();
    return requireNonNull(Builtins.function(name)).demands().stream()
        .filter(demand -> !demand.violated().apply(constants).is(0))
        .toList();
  }
}
