package isst.spark.cli;

import isst.input.Text;
import isst.spark.exec.Forecast;
import java.util.Locale;

/** Words a run's progress. It promises no more than is known. */
final class ProgressLine {
  private static final int BAR_WIDTH = 20;

  /** A round that takes this many times its forecast has shown the forecast to be wrong. */
  private static final double OVERDUE = 2;

  private ProgressLine() {}

  /**
   * Returns the line. Within a round, progress is taken to keep to the forecast.
   *
   * @param inRound the seconds since the round began
   * @param inAll the seconds since the command began
   */
  static String of(Forecast forecast, double inRound, double inAll, boolean withBar) {
    double done = forecast.done() + Math.min(1, inRound / forecast.seconds()) * forecast.now();
    String outlook = inRound > OVERDUE * forecast.seconds() ? "" : outlook(forecast, done);
    if (forecast.done() + forecast.now() == 0) {
      return "warm-up: %s, %s so far%s"
          .formatted(forecast.phase(), clock(inAll), outlook.isEmpty() ? "" : ", " + outlook);
    }
    double fraction = done / forecast.planned();
    return String.format(
            Locale.ROOT,
            "%-13s %3d%% %s%s",
            forecast.phase(),
            (int) (100 * fraction),
            withBar ? bar(fraction) : "",
            outlook)
        .stripTrailing();
  }

  /** Returns the time that is left and the rate, as far as they are known. */
  private static String outlook(Forecast forecast, double done) {
    if (forecast.rate().isEmpty()) {
      return "";
    }
    double rate = forecast.rate().getAsDouble();
    String speed = brief(rate) + " " + forecast.unit() + "/s";
    if (forecast.warmingUp() && forecast.mayStopEarly()) {
      return speed;
    }
    String bound = forecast.warmingUp() ? "over " : forecast.mayStopEarly() ? "up to " : "";
    return bound + clock((forecast.planned() - done) / rate) + " left, " + speed;
  }

  private static String bar(double fraction) {
    int filled = (int) (BAR_WIDTH * fraction);
    return "[" + "=".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] ";
  }

  private static String clock(double seconds) {
    long whole = Math.round(seconds);
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }

  private static String brief(double rate) {
    if (rate >= 1e6) {
      return Text.round(rate / 1e6, 2) + "M";
    }
    return rate >= 1e4 ? Text.round(rate / 1e3, 2) + "k" : Text.round(rate, 2);
  }
}
