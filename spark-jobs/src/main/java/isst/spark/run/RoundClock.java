package isst.spark.run;

import java.util.OptionalDouble;
import java.util.function.Supplier;

/**
 * Says how long a command's rounds should be, and when its results are due. Times are in seconds.
 */
final class RoundClock {
  /** Rounds start short, so that a short run shows progress, and then grow. */
  private static final double SHORTEST_ROUND = 5;

  private static final double USUAL_ROUND = 30;
  private static final double LONGEST_ROUND = 180;

  /** The least ratio of time spent sampling to time spent on checkpoints, or on writing results. */
  private static final double WORK_PER_OVERHEAD = 100;

  private final Supplier<OptionalDouble> chosen;
  private final long start = System.nanoTime();
  private double nextResults = SHORTEST_ROUND;

  /** Starts the clock, with any length of a round that the user has chosen. */
  RoundClock(Supplier<OptionalDouble> chosen) {
    this.chosen = chosen;
  }

  double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns the length of the next round, given what the last spent on anything but its work. */
  double nextRound(double overhead) {
    double wanted = Math.min(LONGEST_ROUND, Math.max(USUAL_ROUND, WORK_PER_OVERHEAD * overhead));
    return chosen.get().orElse(Math.min(wanted, Math.max(SHORTEST_ROUND, seconds())));
  }

  boolean areResultsDue() {
    return seconds() >= nextResults;
  }

  /** Takes note that writing results, which began at a time, has just ended. */
  void wroteResults(double began) {
    nextResults = seconds() + WORK_PER_OVERHEAD * (seconds() - began);
  }
}
