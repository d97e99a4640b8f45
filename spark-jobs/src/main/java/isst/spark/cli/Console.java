package isst.spark.cli;

import isst.ensemble.Divergence;
import isst.spark.config.Job;
import isst.spark.exec.Forecast;
import isst.spark.exec.VectorModule;
import isst.spark.output.Conclusion;
import isst.spark.output.ResultFiles;
import isst.spark.run.CancellableCall;
import isst.spark.run.FrontEnd;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** The front end of a run that was asked for on the command line. */
final class Console implements FrontEnd {
  private final Subcommand command;

  /** A user's session is neither started, stopped nor made to log elsewhere. */
  private final Optional<CancellableCall> session;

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

  Console(Subcommand command, SparkOptions options, ConfigOptions config) {
    this.command = command;
    this.options = options;
    this.config = config;
    session = command.caller().session();
    out = command.command().getOut();
    err = command.command().getErr();
    progress = new ProgressDisplay(err, session.isPresent() || Boolean.getBoolean("isst.terminal"));
    checkpointSeconds = options.checkpointSeconds();
  }

  /** Does the work, shows what it found, and returns the exit status. */
  int run(Folder output, Work<Conclusion> work) throws IOException {
    String resume = "isst resume " + shellWord(output.describe("")) + jarsOption();
    Thread hook = new Thread(() -> sayInterrupted(resume));
    Runtime.getRuntime().addShutdownHook(hook);
    boolean succeeded = false;
    try (progress) {
      if (Submission.isInYarn()) {
        // Recovery may take longer than YARN waits, and a finished run needs no context.
        start("isst");
      }
      Conclusion found =
          session.isPresent() ? session.get().run(call -> work.run(this)) : work.run(this);
      progress.close();
      out.print(Summary.of(found));
      out.println("Results: " + output.describe(ResultFiles.REPORT));
      Summary.warnings(found).forEach(err::println);
      succeeded = true;
      return 0;
    } catch (Exception | OutOfMemoryError failure) {
      // Spark throws checked exceptions that its Java API does not declare.
      if (wasInterrupted()) {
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
      return new Checkpoints(output).hasAnyJob();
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
  public void read(Job job) {
    command.warnAbout(job);
  }

  @Override
  public void claimed(Folder claimed) throws IOException {
    resumable = new Checkpoints(claimed).hasAnyJob();
    if (log == null && session.isEmpty()) {
      log = new SparkLog(claimed);
    }
  }

  @Override
  public JavaSparkContext spark(String runName) {
    if (session.isPresent()) {
      return session.get().spark(runName);
    } else if (options.isLocal()) {
      VectorModule.require();
    }
    return spark != null ? spark : start(runName);
  }

  @Override
  public OptionalInt localThreads() {
    return session.isPresent() ? OptionalInt.empty() : options.plainThreads();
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
    session.ifPresent(call -> call.starting(forecast));
    progress.starting(forecast);
  }

  @Override
  public void note(String sentence) {
    err.println("note: " + sentence);
  }

  @Override
  public boolean wasInterrupted() {
    return interrupted || session.filter(CancellableCall::wasInterrupted).isPresent();
  }

  @Override
  public OptionalDouble checkpointSeconds() {
    return checkpointSeconds;
  }
}
