package isst.spark.cli;

import isst.spark.output.ResultFiles;
import isst.spark.store.Folder;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write a run's report.html again.")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String location = "";

  @Mixin private Jars jars = new Jars();
  @Mixin private SparkOptions spark = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    jars.load();
    Folder folder = caller().folderAt(location, spark);
    new ResultFiles(folder).rewriteReport();
    command().getOut().println(folder.describe(ResultFiles.REPORT));
    return 0;
  }
}
