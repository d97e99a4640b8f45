package isst.spark.cli;

import isst.spark.run.Runs;
import isst.spark.store.Folder;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "resume", description = "Finish a run, or with --set run.steps=N extend it.")
final class ResumeCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String location = "";

  @Mixin private ConfigOptions config = new ConfigOptions();
  @Mixin private SparkOptions spark = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    config.jars.load();
    Folder folder = caller().folderAt(location, spark);
    return new Console(this, spark, config)
        .run(folder, frontEnd -> Runs.resumeAny(folder, config.overrides, frontEnd));
  }
}
