package isst.benchmarks;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.simd.Lanes;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Compares the cost of each step of a long recurrence with that of a short one. */
record RecurrenceScaling(String name, String signature, String body, String logLikelihood) {
  private static final int SHORT = 1_000;
  private static final int LONG = 100_000;

  private static final RecurrenceScaling GARCH =
      new RecurrenceScaling(
          "GARCH",
          "h(t)",
          "if(t == 0, 1, p[0] + p[1] * y[t - 1]^2 + p[2] * h(t - 1))",
          "sum(i, 0, n - 1, normal_lpdf(y[i], 0, sqrt(h(i))))");

  private static final RecurrenceScaling MARKOV =
      new RecurrenceScaling(
          "two hidden states",
          "f(t, k)",
          "if(t == 0, 0, logaddexp(f(t - 1, k) + log(p[2]), f(t - 1, 1 - k) + log(1 - p[2]))) + normal_lpdf(y[t], p[k], 1)",
          "logaddexp(f(n - 1, 0), f(n - 1, 1))");

  static void run(Comparison comparison) {
    for (RecurrenceScaling each : new RecurrenceScaling[] {GARCH, MARKOV}) {
      // Loading and compiling are start-up.
      each.nanosecondsToEvaluate(SHORT);
      each.row(comparison, "ns to evaluate", each::nanosecondsToEvaluate);
      each.row(comparison, "µs to compile", each::microsecondsToCompile);
      each.row(comparison, "bytes", each::bytes);
    }
  }

  private void row(Comparison comparison, String what, IntToDoubleFunction cost) {
    comparison.row(
        "%s: %s each of %,d steps, against %,d".formatted(name, what, LONG, SHORT),
        () -> cost.applyAsDouble(LONG),
        () -> cost.applyAsDouble(SHORT),
        "");
  }

  private Evaluator compiled(int steps) {
    Model model =
        ExpressionModel.ofLikelihood(new Formula(name, logLikelihood))
            .coordinate(Coordinate.array(name, "p", 3))
            .parameter(name, "n", steps)
            .parameter(name, "y", new Random(1).doubles(steps, -1, 1).toArray())
            .definition(signature, new Formula(name, body))
            .build();
    return model.newEvaluator();
  }

  /** The time is for one walker, and includes the gradient. */
  private double nanosecondsToEvaluate(int steps) {
    Evaluator evaluator = compiled(steps);
    Batch batch = new Batch(3);
    batch.fill(new double[] {0.2, 0.3, 0.6});
    int evaluations = 100 * LONG / steps;
    long start = System.nanoTime();
    for (int i = 0; i < evaluations; i++) {
      evaluator.evaluate(batch);
    }
    return (System.nanoTime() - start) / ((double) evaluations * steps * Lanes.COUNT);
  }

  private double microsecondsToCompile(int steps) {
    long start = System.nanoTime();
    compiled(steps).close();
    return (System.nanoTime() - start) / 1e3 / steps;
  }

  /** The memory is that of the model and of one thread's evaluator. */
  private double bytes(int steps) {
    long before = heapInUse();
    // Many short ones are measured together, since the heap is known only to a few megabytes.
    List<Evaluator> all = Stream.generate(() -> compiled(steps)).limit(LONG / steps).toList();
    long after = heapInUse();
    Reference.reachabilityFence(all);
    return (double) (after - before) / LONG;
  }

  private static long heapInUse() {
    ManagementFactory.getMemoryMXBean().gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
