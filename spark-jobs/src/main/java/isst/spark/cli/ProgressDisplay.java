package isst.spark.cli;

import isst.input.Text;
import isst.spark.exec.Forecast;
import java.io.PrintWriter;
import java.util.Locale;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows progress: a bar on a terminal, and plain lines anywhere else. */
final class ProgressDisplay implements AutoCloseable {
  private static final int WIDTH = 78;
  private static final int BAR_WIDTH = 24;
  private static final int TICKS = 1000;
  private static final double SECONDS_BETWEEN_LINES = 10;

  private final PrintWriter err;
  private final boolean terminal;
  private @Nullable ProgressBar bar;
  private Forecast forecast = new Forecast("", 0, 0, 1, 0, false);
  private long roundStart;
  private long lastLine;

  /** The warm-up adds passes as it goes, which must not send the display backwards. */
  private double shown;

  ProgressDisplay(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  synchronized void starting(Forecast next) {
    boolean newPhase = !next.phase().equals(forecast.phase());
    forecast = next;
    roundStart = System.nanoTime();
    if (terminal && bar == null) {
      bar =
          new ProgressBarBuilder()
              .setInitialMax(TICKS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .setRenderer((state, width) -> line())
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    } else if (!terminal && (newPhase || roundStart - lastLine > SECONDS_BETWEEN_LINES * 1e9)) {
      err.println(line());
      lastLine = roundStart;
    }
  }

  /** Within a round, progress is taken to keep to the forecast. */
  private synchronized String line() {
    double elapsed = Math.min(1, (System.nanoTime() - roundStart) / 1e9 / forecast.seconds());
    double inRound = forecast.after() - forecast.before();
    double done = forecast.before() + elapsed * inRound;
    long left = Math.round((1 - done) / inRound * forecast.seconds());
    shown = Math.max(shown, done);
    int filled = (int) (BAR_WIDTH * shown);
    return String.format(
            Locale.ROOT,
            "%-13s %3d%% %s%s",
            forecast.phase(),
            (int) (100 * shown),
            terminal ? "[" + "=".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " : "",
            forecast.measured()
                ? String.format(
                    Locale.ROOT,
                    "%d:%02d:%02d left, %s steps/s",
                    left / 3600,
                    left / 60 % 60,
                    left % 60,
                    brief(forecast.rate()))
                : "")
        .stripTrailing();
  }

  private static String brief(double rate) {
    if (rate >= 1e6) {
      return Text.round(rate / 1e6, 2) + "M";
    }
    return rate >= 1e4 ? Text.round(rate / 1e3, 2) + "k" : Text.round(rate, 2);
  }

  private void draw(String line) {
    err.print("\r" + line + "\u001b[K");
    err.flush();
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      draw("");
    }
  }
}
