package isst.spark.cli;

import isst.client.Clients;
import isst.spark.exec.Unusable;
import isst.spark.output.Versions;
import java.io.FilterWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/** The entry point, for bin/isst and spark-submit alike. */
@Command(
    name = "isst",
    description = "Infinite switch simulated tempering on Apache Spark.",
    footer = "%nExit status: 0 on success, 2 for bad input, 1 for any other failure.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    subcommands = {
      RunCommand.class,
      ResumeCommand.class,
      ReweightCommand.class,
      ReportCommand.class,
      CheckCommand.class,
      EnergyCommand.class,
      ServeCommand.class,
      ProbeCommand.class,
      FileCommand.class
    })
public final class Main {
  final Caller caller;

  private Main(Caller caller) {
    this.caller = caller;
  }

  /** Runs a command, and exits with its status. */
  public static void main(String[] arguments) {
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    Failures.haltOnLostThreads(err);
    // The Python package names its own process, so that a run does not outlive a notebook's kernel.
    Optional.ofNullable(Long.getLong("isst.parent"))
        .flatMap(ProcessHandle::of)
        .ifPresent(Main::exitWith);
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    if (Submission.isInYarn()) {
      executeInYarn(out, err, arguments);
      return;
    }
    int status = execute(out, err, arguments);
    // Some cluster managers take an exit for a failure, even with status 0.
    if (status != 0 || !Submission.isSubmitted()) {
      System.exit(status);
    }
  }

  /** YARN shows what the main method throws as the application's diagnostics. */
  private static void executeInYarn(PrintWriter out, PrintWriter err, String... arguments) {
    StringWriter said = new StringWriter();
    Writer both =
        new FilterWriter(err) {
          @Override
          public void write(String text, int offset, int length) throws IOException {
            super.write(text, offset, length);
            said.write(text, offset, length);
          }
        };
    if (execute(out, new PrintWriter(both, true), arguments) != 0) {
      throw new Unusable(said.toString().replaceFirst("(?s).*?(?=error: )", ""));
    }
    if (!SparkOptions.hasStarted()) {
      new SparkOptions().start("isst", List.of()).stop();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nothing runs after an exit.
  private static void exitWith(ProcessHandle parent) {
    parent.onExit().thenRun(() -> System.exit(1));
  }

  /** Runs a command, and returns its status. */
  static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    return execute(Caller.SHELL, out, err, arguments);
  }

  static int execute(Caller caller, PrintWriter out, PrintWriter err, String... arguments) {
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    try {
      int status =
          new CommandLine(new Main(caller))
              .setOut(out)
              .setErr(err)
              .setExpandAtFiles(false)
              .setExecutionExceptionHandler(
                  (failure, command, parsed) -> Failures.report(failure, err))
              .execute(withJarsAfterCommand(arguments));
      if (out.checkError()) {
        err.println("error: the output could not be written. Is the disk full?");
        return Math.max(1, status);
      }
      return status;
    } catch (OutOfMemoryError failure) {
      return Failures.report(failure, err);
    } finally {
      Clients.endIdle();
      Thread.currentThread().setContextClassLoader(loader);
      out.flush();
      err.flush();
    }
  }

  /** Lets --jars come before the command, where spark-submit has it. */
  private static String[] withJarsAfterCommand(String... arguments) {
    int command = 0;
    while (command < arguments.length && arguments[command].matches("--jars(=.*)?")) {
      command += arguments[command].contains("=") ? 1 : 2;
    }
    String[] moved = arguments.clone();
    if (command < arguments.length) {
      Collections.rotate(Arrays.asList(moved).subList(0, command + 1), 1);
    }
    return moved;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "isst %s (Spark %s, Java %s)"
            .formatted(Versions.isst(), Versions.spark(), Runtime.version())
      };
    }
  }
}
