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

  @Mixin private Settings settings = new Settings();
  @Mixin private SparkOptions spark = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    settings.jars.load();
    Folder folder = spark.folder(location);
    return new Console(command(), spark, settings)
        .run(folder, frontEnd -> Runs.resume(folder, settings.overrides, frontEnd));
  }
}
