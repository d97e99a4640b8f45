package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;

import isst.estimate.Estimate;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionBuilder;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.Findings;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Short ways to write a Bayesian model, run it and compare it with an exact answer. */
final class Posteriors {
  private Posteriors() {}

  static Formula formula(String text) {
    return new Formula("here", text);
  }

  static Coordinate scalar(String name, String prior) {
    return Coordinate.scalar("here", name).prior(formula(prior));
  }

  static Coordinate array(String name, int length, String prior) {
    return Coordinate.array("here", name, length).prior(formula(prior));
  }

  static ExpressionBuilder likelihood(String text, Coordinate... coordinates) {
    ExpressionBuilder builder = ExpressionModel.ofLikelihood(formula(text));
    Stream.of(coordinates).forEach(builder::coordinate);
    return builder;
  }

  static Findings run(ExpressionBuilder builder, long steps) {
    return new Trial(builder.build(), steps, 0, 1).run().findings();
  }

  static void assertEvidence(Findings findings, double logZ, double largestError) {
    assertThat(findings.warnings()).extracting(Findings.Warning::message).isEmpty();
    Trial.assertAgrees(findings.logEvidence().orElseThrow(), logZ, largestError, "log Z");
  }

  static void assertMean(Findings findings, String name, double exact, double largestError) {
    Estimate mean =
        Stream.concat(findings.coldest().summaries().stream(), findings.elements().stream())
            .filter(summary -> summary.name().equals(name))
            .findFirst()
            .orElseThrow()
            .mean();
    Trial.assertAgrees(mean, exact, largestError, name);
  }

  static double logNormal(double x, double variance) {
    return -(x * x / variance + Math.log(2 * Math.PI * variance)) / 2;
  }

  /** By the midpoint rule. */
  static double integral(double from, double to, DoubleUnaryOperator f) {
    int n = 20_000;
    double step = (to - from) / n;
    return step
        * IntStream.range(0, n).mapToDouble(i -> f.applyAsDouble(from + (i + 0.5) * step)).sum();
  }
}
