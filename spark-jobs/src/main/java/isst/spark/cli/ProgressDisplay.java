package isst.spark.cli;

import isst.spark.exec.Forecast;
import java.io.PrintWriter;
import java.util.function.Supplier;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** Shows progress: a bar on a terminal, and plain lines anywhere else. */
final class ProgressDisplay implements AutoCloseable {
  private static final int WIDTH = 78;
  private static final int TICKS = 1000;
  private static final double SECONDS_BETWEEN_LINES = 10;

  private final PrintWriter err;
  private final boolean terminal;
  private @Nullable ProgressBar bar;
  private final long start = System.nanoTime();
  private String phase = "";
  private long lastLine;

  /** Makes the line for the round that is under way, at the moment when it is called. */
  private volatile Supplier<String> line = () -> "";

  ProgressDisplay(PrintWriter err, boolean terminal) {
    this.err = err;
    this.terminal = terminal;
  }

  synchronized void starting(Forecast next) {
    boolean newPhase = !next.phase().equals(phase);
    phase = next.phase();
    long roundStart = System.nanoTime();
    line = () -> ProgressLine.of(next, secondsSince(roundStart), secondsSince(start), terminal);
    if (terminal && bar == null) {
      bar =
          new ProgressBarBuilder()
              .setInitialMax(TICKS)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .setRenderer((state, width) -> line.get())
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
              .build();
    } else if (!terminal && (newPhase || roundStart - lastLine > SECONDS_BETWEEN_LINES * 1e9)) {
      err.println(line.get());
      lastLine = roundStart;
    }
  }

  private static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  private void draw(String text) {
    err.print("\r" + text + "\u001b[K");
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
