package isst.spark.cli;

import isst.spark.config.Job;
import isst.spark.run.Runs;
import isst.spark.store.Folder;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Run a configuration.")
final class RunCommand extends Subcommand {
  @Parameters(
      paramLabel = "CONF",
      description = "The configuration: a file, a Hadoop URI, or - for standard input.")
  private String configuration = "";

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "An empty or new folder, or any Hadoop URI. Default: results/ and CONF's name.")
  private @Nullable String out;

  @Option(names = "--resume", description = "Continue the run if DIR holds the same one.")
  private boolean resumes;

  @Mixin private ConfigOptions config = new ConfigOptions();
  @Mixin private SparkOptions spark = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    Job job = config.load(configuration, spark);
    warnAbout(job);
    Console console = new Console(command(), spark, config);
    Folder folder = spark.folder(out == null ? "results/" + job.name() : out);
    return console.run(
        folder,
        frontEnd ->
            resumes
                ? Runs.startOrResume(job, folder, frontEnd)
                : Runs.start(job, folder, frontEnd));
  }
}
