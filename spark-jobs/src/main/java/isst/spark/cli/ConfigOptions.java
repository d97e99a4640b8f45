package isst.spark.cli;

import isst.spark.config.JobText;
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

  /** Opens a configuration: a path, a URI, or "-" for the caller's input. */
  JobText open(String configuration, Caller caller, SparkOptions spark) throws IOException {
    jars.load();
    Inputs inputs = Inputs.at(configuration, location -> caller.folderAt(location, spark));
    return configuration.equals("-")
        ? JobText.ofText(caller.input(), caller.workingFolder(), overrides, inputs.files())
        : JobText.ofFile(inputs.configuration(), overrides, inputs.files());
  }
}
