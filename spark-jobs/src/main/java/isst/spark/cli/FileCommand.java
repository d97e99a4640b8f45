package isst.spark.cli;

import isst.spark.store.Folder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Lets the Python package reach a run's folder at a URI, by way of a local file. */
@Command(
    name = "file",
    hidden = true,
    description = "Get a file if it exists, or put or delete one.")
final class FileCommand extends Subcommand {
  private enum Action {
    GET,
    PUT,
    DELETE
  }

  @Parameters(index = "0")
  private Action action = Action.GET;

  @Parameters(index = "1", paramLabel = "DIR")
  private String location = "";

  @Parameters(index = "2", paramLabel = "NAME")
  private String name = "";

  @Parameters(index = "3", arity = "0..1", paramLabel = "LOCAL")
  private Path local = Path.of("");

  @Mixin private SparkOptions spark = new SparkOptions();

  @Override
  public Integer call() throws IOException {
    Folder folder = caller().folderAt(location, spark);
    switch (action) {
      case GET -> get(folder);
      case PUT -> folder.write(name, out -> Files.copy(local, (OutputStream) out));
      case DELETE -> folder.delete(name);
    }
    return 0;
  }

  private void get(Folder folder) throws IOException {
    if (folder.exists(name)) {
      try (OutputStream out = Files.newOutputStream(local)) {
        folder.copy(name, out);
      }
    }
  }
}
