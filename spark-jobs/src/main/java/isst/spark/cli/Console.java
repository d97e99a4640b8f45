package isst.spark.cli;

import isst.ensemble.Divergence;
import isst.spark.config.Job;
import isst.spark.exec.Forecast;
import isst.spark.exec.VectorModule;
import isst.spark.output.ResultFiles;
import isst.spark.output.SweepResults;
import isst.spark.run.FrontEnd;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The front end of a run that was asked for on the command line. */
final class Console implements FrontEnd {
  private final SparkOptions options;
  private final ConfigOptions config;
  private final PrintWriter out;
  private final PrintWriter err;
  private final ProgressDisplay progress;
  private final OptionalDouble checkpointSeconds;

  private @Nullable JavaSparkContext spark;
  private @Nullable SparkLog log;

  private volatile boolean resumable;
  private volatile boolean interrupted;

  Console(CommandLine command, SparkOptions options, ConfigOptions config) {
    this.options = options;
    this.config = config;
    out = command.getOut();
    err = command.getErr();
    progress = new ProgressDisplay(err, Boolean.getBoolean("isst.terminal"));
    checkpointSeconds = options.checkpointSeconds();
  }

  /** Does the work, shows what it found, and returns the exit status. */
  int run(Folder output, Work work) throws IOException {
    String resume = "isst resume " + shellWord(output.describe("")) + jarsOption();
    Thread hook = new Thread(() -> sayInterrupted(resume));
    Runtime.getRuntime().addShutdownHook(hook);
    boolean succeeded = false;
    try (progress) {
      if (Submission.isInYarn()) {
        // Recovery may take longer than YARN waits, and a finished run needs no context.
        start("isst");
      }
      SweepResults results = work.run(this);
      progress.close();
      out.print(Summary.of(results));
      out.println("Results: " + output.describe(ResultFiles.REPORT));
      Summary.warnings(results).forEach(err::println);
      succeeded = true;
      return 0;
    } catch (Exception | OutOfMemoryError failure) {
      // Spark throws checked exceptions that its Java API does not declare.
      if (interrupted) {
        throw new Failures.Interrupted();
      }
      // A run that was refused before any work has left nothing to resume.
      if (resumable && !(failure instanceof Divergence) && stillHasJob(output)) {
        failure.addSuppressed(
            new Failures.Advice(
                "The last checkpoint is safe. Once the cause is mended: " + resume));
      }
      throw failure;
    } finally {
      if (!interrupted) {
        Runtime.getRuntime().removeShutdownHook(hook);
        stop(succeeded);
      }
    }
  }

  private static boolean stillHasJob(Folder output) {
    try {
      return new Checkpoints(output).hasJob();
    } catch (IOException outOfReach) {
      return true;
    }
  }

  private void sayInterrupted(String resume) {
    interrupted = true;
    progress.close();
    err.println(
        resumable
            ? "Interrupted. Continue from the last checkpoint with: " + resume
            : "Interrupted.");
  }

  private void stop(boolean succeeded) throws IOException {
    if (spark != null) {
      spark.sc().stop(succeeded ? 0 : 1);
    }
    if (log != null) {
      log.close();
    }
  }

  private String jarsOption() {
    return config.jars.paths().stream()
        .map(jar -> " --jars " + shellWord(jar.toString()))
        .collect(Collectors.joining());
  }

  private static String shellWord(String text) {
    return text.matches("[\\w@%+=:,./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  @Override
  public void claimed(Folder claimed) throws IOException {
    resumable = new Checkpoints(claimed).hasJob();
    log = new SparkLog(claimed);
  }

  @Override
  public JavaSparkContext spark(Job job) {
    if (options.isLocal()) {
      VectorModule.require();
    }
    return spark != null ? spark : start(job.name());
  }

  @Override
  public OptionalInt localThreads() {
    return options.plainThreads();
  }

  private JavaSparkContext start(String name) {
    spark = options.start(name, config.jars.paths());
    if (spark.sc().uiWebUrl().isDefined()) {
      err.println("Spark's web UI: " + spark.sc().uiWebUrl().get());
    }
    return spark;
  }

  @Override
  public void starting(Forecast forecast) {
    progress.starting(forecast);
  }

  @Override
  public void note(String sentence) {
    err.println("note: " + sentence);
  }

  @Override
  public boolean wasInterrupted() {
    return interrupted;
  }

  @Override
  public OptionalDouble checkpointSeconds() {
    return checkpointSeconds;
  }
}
