package isst.benchmarks;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.simd.Lanes;
import isst.spark.config.Job;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A logistic regression with 25 coefficients, on made-up data in a CSV file. */
record LogisticRegression(int rows, Path configuration, Model model) {
  private static final int PREDICTORS = 24;

  /** Writes the data, and a configuration that makes a single step. */
  static LogisticRegression of(int rows, Path folder) throws IOException {
    Path data = folder.resolve("logistic-" + rows + ".csv");
    Random random = new Random(1);
    try (Writer out = Files.newBufferedWriter(data)) {
      out.write(eachPredictor("x%1$d,") + "y\n");
      for (int row = 0; row < rows; row++) {
        double logit = 0;
        for (int j = 0; j < PREDICTORS; j++) {
          double x = Math.rint(1e6 * random.nextGaussian()) / 1e6;
          logit += x * (j % 5 - 2) / 5;
          out.write(x + ",");
        }
        out.write(random.nextDouble() * (1 + StrictMath.exp(-logit)) < 1 ? "1\n" : "0\n");
      }
    }
    String text =
        """
        system {
          type = expression
          data = "%s"
          coordinates.b { length = 25, prior = "normal(0, 1)", start = 0 }
          log-likelihood = "sum(i, 0, rows - 1, bernoulli_logit_lpmf(y[i], b[0]%s))"
        }
        tempering { beta = [0.9, 1], weights = uniform, learning = none }
        dynamics.time-step = 0.001
        run { walkers = 16, warm-up = 0, steps = 1 }
        """
            .formatted(data.getFileName(), eachPredictor(" + b[%1$d] * x%1$d[i]"));
    Path file = Files.writeString(folder.resolve("logistic-" + rows + ".conf"), text);
    return new LogisticRegression(rows, file, Job.load(file, List.of()).experiment(0).model());
  }

  private static String eachPredictor(String pattern) {
    return IntStream.rangeClosed(1, PREDICTORS)
        .mapToObj(pattern::formatted)
        .collect(Collectors.joining());
  }

  /** Returns the time that one walker's evaluation, with its gradient, takes for each row. */
  double nanosecondsPerRow() {
    Batch batch = new Batch(model.dimension());
    Random random = new Random(1);
    Arrays.setAll(batch.position, i -> random.nextGaussian() / 5);
    int evaluations = 10_000_000 / rows;
    try (Evaluator evaluator = model.newEvaluator()) {
      long start = System.nanoTime();
      for (int i = 0; i < evaluations; i++) {
        evaluator.evaluate(batch);
      }
      return (System.nanoTime() - start) / ((double) evaluations * rows * Lanes.COUNT);
    }
  }

  /** Returns the seconds that the command line takes for the whole run, in a heap of 1 GiB. */
  double secondsForOneStep() {
    return Processes.seconds(
        "env",
        "ISST_JAVA_OPTS=-Xmx1g",
        "bin/isst",
        "run",
        configuration,
        "--out",
        configuration.resolveSibling(UUID.randomUUID().toString()));
  }
}
