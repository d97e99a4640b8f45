package isst.spark.cli;

import isst.spark.output.ResultFiles;
import isst.spark.store.Folder;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write a run's report.html again.")
final class ReportCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The run's folder.")
  private String location = "";

  @Override
  public Integer call() throws IOException {
    Folder folder = new SparkOptions().folder(location);
    new ResultFiles(folder).rewriteReport();
    command().getOut().println(folder.describe(ResultFiles.REPORT));
    return 0;
  }
}
