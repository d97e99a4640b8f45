package isst.spark.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import isst.external.PythonModel;
import isst.spark.config.Start;
import isst.spark.exec.VectorModule;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Gives the Python package points at which to compare its function with the clients' copies. */
@Command(name = "probe", hidden = true, description = "Print typical arguments of a function.")
final class ProbeCommand extends Subcommand {
  private static final int POINTS = 4;

  @Mixin private ConfigOptions config = new ConfigOptions();

  @Override
  public Integer call() throws IOException {
    Start start = Start.of(config.open("-", caller(), new SparkOptions()));
    VectorModule.require();
    List<double[]> rows =
        PythonModel.within(start.model()).orElseThrow().typicalRows(POINTS).stream()
            .filter(row -> Arrays.stream(row).allMatch(Double::isFinite))
            .toList();
    command().getOut().print(new ObjectMapper().writeValueAsString(rows));
    return 0;
  }
}
