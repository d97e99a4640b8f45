package isst.spark.cli;

import isst.input.InputException;
import isst.input.InputFiles;
import isst.input.Text;
import isst.spark.config.Job;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that every command which reads settings shares. */
final class Settings {
  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Override a setting, such as run.steps=1e6. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--jars",
      paramLabel = "JAR",
      split = ",",
      description = "Jars that hold your own potential, separated by commas.")
  private List<Path> jars = new ArrayList<>();

  List<Path> jars() {
    return jars;
  }

  /** Makes the jars' classes visible to this thread. */
  void loadJars() throws MalformedURLException {
    List<URL> urls = new ArrayList<>();
    for (Path jar : jars) {
      if (!Files.isRegularFile(jar)) {
        throw new InputException("--jars: there is no file " + jar + ".");
      }
      urls.add(jar.toUri().toURL());
    }
    if (!urls.isEmpty()) {
      Thread thread = Thread.currentThread();
      thread.setContextClassLoader(
          new URLClassLoader(urls.toArray(URL[]::new), thread.getContextClassLoader()));
    }
  }

  Job load(Path configuration) throws IOException {
    loadJars();
    if (configuration.toString().equals("-")) {
      return Job.parse(Text.decode(System.in.readNBytes(InputFiles.MAX_BYTES)), overrides);
    }
    return Job.load(configuration, overrides);
  }
}
