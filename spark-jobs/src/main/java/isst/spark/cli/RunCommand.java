package isst.spark.cli;

import isst.spark.config.JobText;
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
    JobText given = config.open(configuration, caller(), spark);
    Folder folder = caller().folderAt(out == null ? "results/" + given.name() : out, spark);
    return new Console(this, spark, config)
        .run(folder, frontEnd -> Runs.start(given, folder, frontEnd, resumes));
  }
}
