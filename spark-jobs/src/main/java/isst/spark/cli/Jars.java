package isst.spark.cli;

import isst.input.InputException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that adds to the class path. */
final class Jars {
  @Option(
      names = "--jars",
      paramLabel = "JAR",
      split = ",",
      description =
          "Jars that hold your own potential or a file system's connector, separated by commas.")
  private List<Path> jars = new ArrayList<>();

  List<Path> paths() {
    return jars;
  }

  /** Makes the jars' classes visible to this thread. */
  void load() throws MalformedURLException {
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
}
