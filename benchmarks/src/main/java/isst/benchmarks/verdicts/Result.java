package isst.benchmarks.verdicts;

import isst.estimate.Estimate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * One known number in one run.
 *
 * @param found the run's estimate, unless it failed
 * @param sound whether the verdict that covers this number is "sound"
 * @param codes the codes of the warnings that affect that verdict
 */
record Result(
    String name, Estimate known, Optional<Estimate> found, boolean sound, List<String> codes) {
  private static final double MOST_ERRORS = 4;

  static Result missing(String name, Estimate known) {
    return new Result(name, known, Optional.empty(), false, List.of());
  }

  boolean isRight() {
    return found.filter(estimate -> Math.abs(errorsOff(estimate)) <= MOST_ERRORS).isPresent();
  }

  /** Whether the run gave a number that is not right, which includes one whose error is NaN. */
  boolean isOff() {
    return found.isPresent() && !isRight();
  }

  private double errorsOff(Estimate estimate) {
    double difference = estimate.value() - known.value();
    return difference == 0 ? 0 : difference / StrictMath.hypot(estimate.error(), known.error());
  }

  @Override
  public String toString() {
    return found
        .map(
            estimate ->
                String.format(
                    Locale.ROOT,
                    "%s = %.7g ± %.2g for %.7g (%+.1f errors), %s",
                    name,
                    estimate.value(),
                    estimate.error(),
                    known.value(),
                    errorsOff(estimate),
                    sound ? "sound" : "doubtful " + codes))
        .orElse(name + " is missing");
  }
}
