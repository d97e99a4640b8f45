package isst.benchmarks;

import isst.input.Text;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/** Prints rows of a table, each from turns of isst and a baseline, so that drift affects both. */
record Comparison(int repeats) {
  record Baseline(String name, DoubleSupplier rate) {}

  static void printHeader() {
    System.out.println("| case | isst | baseline | ratio (lowest to highest) | target |");
    System.out.println("| --- | --- | --- | --- | --- |");
  }

  /** Prints the medians, and returns that of the ratio. */
  double row(String name, DoubleSupplier isst, DoubleSupplier baseline, String target) {
    double[][] rates = inTurns(List.of(isst, baseline));
    return summarise(name, rates[0], rates[1], target);
  }

  /** Prints a row for each baseline, all against the same turns of isst. */
  void rows(String name, DoubleSupplier isst, Baseline... baselines) {
    double[][] rates =
        inTurns(Stream.concat(Stream.of(isst), Stream.of(baselines).map(Baseline::rate)).toList());
    for (int k = 0; k < baselines.length; k++) {
      summarise(name + ", against " + baselines[k].name(), rates[0], rates[k + 1], "");
    }
  }

  private double[][] inTurns(List<DoubleSupplier> programs) {
    double[][] rates = new double[programs.size()][repeats];
    for (int turn = 0; turn < repeats; turn++) {
      for (int k = 0; k < rates.length; k++) {
        rates[k][turn] = programs.get(k).getAsDouble();
      }
    }
    return rates;
  }

  private static double summarise(String name, double[] ours, double[] theirs, String target) {
    if (Arrays.stream(theirs).anyMatch(Double::isNaN)) {
      print(name, median(ours), "does not run here", "", target);
      return Double.NaN;
    }
    double[] ratios = MathArrays.ebeDivide(ours, theirs);
    String spread =
        " (%s to %s)"
            .formatted(Text.round(StatUtils.min(ratios), 3), Text.round(StatUtils.max(ratios), 3));
    print(name, median(ours), median(theirs), median(ratios) + spread, target);
    return StatUtils.percentile(ratios, 50);
  }

  static void print(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  private static String median(double[] values) {
    return Text.round(StatUtils.percentile(values, 50), 3);
  }
}
