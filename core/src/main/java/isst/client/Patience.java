package isst.client;

import java.util.OptionalDouble;

/**
 * Decides when a client hangs. A force may take microseconds or hours, so unless the user gives a
 * timeout this goes by whether the client is at work, and by its earlier answers.
 *
 * <p>Time is counted in waits that ran out, so a suspended machine or process uses up none.
 */
final class Patience {
  static final long WAIT_MILLISECONDS = 250;

  // In seconds.
  private static final double LONGEST_IDLE = 30;
  private static final double LONGEST_FIRST_ANSWER = 3600;
  private static final double LEAST_LIMIT = 120;

  /** How many times longer than the slowest answer so far the next may take, idle and at work. */
  private static final double IDLE_FACTOR = 10;

  private static final double BUSY_FACTOR = 100;

  private final OptionalDouble timeout;
  private OptionalDouble slowest = OptionalDouble.empty();
  private double waited;
  private double idle;
  private long lastActivity;

  Patience(OptionalDouble timeout) {
    this.timeout = timeout;
  }

  /** Notes that the client has computed something. */
  void answered() {
    if (waited > 0 || slowest.isEmpty()) {
      slowest = OptionalDouble.of(Math.max(waited, slowest.orElse(0)));
    }
    waited = 0;
    idle = 0;
  }

  /** Notes a wait that ran out, and returns whether the client hangs. */
  boolean isSpentAfterWait(long activity) {
    waited += WAIT_MILLISECONDS / 1e3;
    idle = activity == lastActivity ? idle + WAIT_MILLISECONDS / 1e3 : 0;
    lastActivity = activity;
    if (timeout.isPresent()) {
      return waited >= timeout.getAsDouble();
    }
    double limit =
        slowest.isPresent()
            ? Math.max(LEAST_LIMIT, BUSY_FACTOR * slowest.getAsDouble())
            : LONGEST_FIRST_ANSWER;
    return waited >= limit || idle >= Math.max(LONGEST_IDLE, IDLE_FACTOR * slowest.orElse(0));
  }

  double secondsWaited() {
    return waited;
  }
}
