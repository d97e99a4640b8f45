package isst.benchmarks;

import isst.input.Text;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Prints rows of a table, each from turns of isst and a baseline, so that drift affects both. */
record Comparison(int repeats) {
  static void printHeader() {
    System.out.println("| case | isst | baseline | ratio (lowest to highest) | target |");
    System.out.println("| --- | --- | --- | --- | --- |");
  }

  /** Prints the medians, and returns that of the ratio. */
  double row(String name, DoubleSupplier isst, DoubleSupplier baseline, String target) {
    DescriptiveStatistics ours = new DescriptiveStatistics();
    DescriptiveStatistics theirs = new DescriptiveStatistics();
    DescriptiveStatistics ratios = new DescriptiveStatistics();
    for (int i = 0; i < repeats; i++) {
      double other = baseline.getAsDouble();
      if (Double.isNaN(other)) {
        print(name, "", "does not run here", "", target);
        return Double.NaN;
      }
      double own = isst.getAsDouble();
      ours.addValue(own);
      theirs.addValue(other);
      ratios.addValue(own / other);
    }
    String spread =
        " (" + Text.round(ratios.getMin(), 3) + " to " + Text.round(ratios.getMax(), 3) + ")";
    print(name, median(ours), median(theirs), median(ratios) + spread, target);
    return ratios.getPercentile(50);
  }

  static void print(String... cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }

  private static String median(DescriptiveStatistics values) {
    return Text.round(values.getPercentile(50), 3);
  }
}
