package isst.client;

import java.util.OptionalDouble;

/**
 * Decides when a client has hung. One force evaluation may take microseconds or hours, so unless
 * the user sets a timeout, the limit depends on whether the client is active and on how long its
 * earlier replies took.
 *
 * <p>Time is measured by counting expired polls of the socket, so it does not advance while the
 * machine or the process is suspended.
 */
final class Timeout {
  static final long POLL_MILLISECONDS = 250;

  // The next three limits are in seconds, and apply only if the user has set no timeout.
  private static final double MIN_IDLE_LIMIT = 30;
  private static final double FIRST_REPLY_LIMIT = 3600;
  private static final double MIN_BUSY_LIMIT = 120;

  /**
   * A reply may take this many times as long as the slowest so far: the first factor if the client
   * is idle, the second if it is busy.
   */
  private static final double IDLE_FACTOR = 10;

  private static final double BUSY_FACTOR = 100;

  private final OptionalDouble userLimit;
  private OptionalDouble slowest = OptionalDouble.empty();
  private double waited;
  private double idle;
  private long lastActivity;

  Timeout(OptionalDouble userLimit) {
    this.userLimit = userLimit;
  }

  /** Records that a reply has arrived, and restarts the clock. */
  void answered() {
    if (waited > 0 || slowest.isEmpty()) {
      slowest = OptionalDouble.of(Math.max(waited, slowest.orElse(0)));
    }
    waited = 0;
    idle = 0;
  }

  /** Records one expired poll, and returns whether the client now counts as hung. */
  boolean expiresAfterPoll(long activity) {
    waited += POLL_MILLISECONDS / 1e3;
    idle = activity == lastActivity ? idle + POLL_MILLISECONDS / 1e3 : 0;
    lastActivity = activity;
    if (userLimit.isPresent()) {
      return waited >= userLimit.getAsDouble();
    }
    double limit =
        slowest.isPresent()
            ? Math.max(MIN_BUSY_LIMIT, BUSY_FACTOR * slowest.getAsDouble())
            : FIRST_REPLY_LIMIT;
    return waited >= limit || idle >= Math.max(MIN_IDLE_LIMIT, IDLE_FACTOR * slowest.orElse(0));
  }

  double secondsWaited() {
    return waited;
  }
}
