package isst.spark.cli;

import isst.input.InputFiles;
import isst.input.Text;
import isst.spark.config.Job;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that every command which reads settings shares. */
final class ConfigOptions {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a setting, such as run.steps=1e6. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Mixin final Jars jars = new Jars();

  Job load(String configuration, SparkOptions spark) throws IOException {
    jars.load();
    if (configuration.equals("-")) {
      return Job.parse(Text.decode(System.in.readNBytes(InputFiles.MAX_BYTES)), overrides);
    }
    Inputs inputs = Inputs.at(configuration, spark::folder);
    return Job.load(inputs.configuration(), overrides, inputs.files());
  }
}
