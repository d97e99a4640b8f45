package isst.model.expression;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.AbstractRealDistribution;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LaplaceDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;

/** The named priors according to Commons Math's distributions. */
final class Laws {
  private Laws() {}

  record Law(DoubleUnaryOperator density, DoubleUnaryOperator cumulative) {
    Law(AbstractRealDistribution distribution) {
      this(distribution::density, distribution::cumulativeProbability);
    }

    double mass(double lower, double upper) {
      return (Double.isInfinite(upper) ? 1 : cumulative.applyAsDouble(upper))
          - (Double.isInfinite(lower) ? 0 : cumulative.applyAsDouble(lower));
    }
  }

  static Law of(String name, double... p) {
    return switch (name) {
      case "uniform" -> new Law(new UniformRealDistribution(p[0], p[1]));
      case "normal" -> new Law(new NormalDistribution(p[0], p[1]));
      case "lognormal" -> new Law(new LogNormalDistribution(p[0], p[1]));
      case "exponential" -> new Law(new ExponentialDistribution(1 / p[0]));
      case "gamma" -> new Law(new GammaDistribution(p[0], 1 / p[1]));
      case "beta" -> new Law(new BetaDistribution(p[0], p[1]));
      case "cauchy" -> new Law(new CauchyDistribution(p[0], p[1]));
      case "laplace" -> new Law(new LaplaceDistribution(p[0], p[1]));
      case "weibull" -> new Law(new WeibullDistribution(p[0], p[1]));
      case "von_mises" -> {
        // The trapezoid rule converges geometrically on a periodic function.
        DoubleUnaryOperator bell = x -> Math.exp(p[1] * Math.cos(x - p[0]));
        double mean =
            IntStream.range(0, 64).mapToDouble(i -> bell.applyAsDouble(i * Math.PI / 32)).sum()
                / 64;
        yield new Law(x -> bell.applyAsDouble(x) / (2 * Math.PI * mean), x -> Double.NaN);
      }
      case "loguniform" -> {
        Law log = of("uniform", Math.log(p[0]), Math.log(p[1]));
        yield new Law(
            x -> x <= 0 ? 0 : log.density.applyAsDouble(Math.log(x)) / x,
            x -> x <= 0 ? 0 : log.cumulative.applyAsDouble(Math.log(x)));
      }
      case "inv_gamma" -> {
        Law inverse = of("gamma", p);
        yield new Law(
            x -> x <= 0 ? 0 : inverse.density.applyAsDouble(1 / x) / (x * x),
            x -> x <= 0 ? 0 : 1 - inverse.cumulative.applyAsDouble(1 / x));
      }
      case "student_t" -> {
        TDistribution t = new TDistribution(p[0]);
        yield new Law(
            x -> t.density((x - p[1]) / p[2]) / p[2],
            x -> t.cumulativeProbability((x - p[1]) / p[2]));
      }
      default -> throw new IllegalArgumentException(name);
    };
  }
}
