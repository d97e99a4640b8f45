package isst.molecule.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;

/** Runs the independent programs that tests compare with. */
public final class Tools {
  private Tools() {}

  /** Runs a script with the system's Python, and returns what it prints. */
  public static String python(Path folder, String script) throws IOException, InterruptedException {
    return run(folder, "/usr/bin/python3", "-c", script);
  }

  static String run(Path folder, String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    process.getOutputStream().close();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }
}
