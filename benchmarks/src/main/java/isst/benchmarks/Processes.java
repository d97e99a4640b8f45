package isst.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;

/** Runs other programs. */
final class Processes {
  private Processes() {}

  /** Returns the number that a program prints, or NaN if it does not run here. */
  static double number(Object... command) {
    return output(command).map(Double::parseDouble).orElse(Double.NaN);
  }

  /** Returns how long a program takes. It must succeed. */
  static double seconds(Object... command) {
    long start = System.nanoTime();
    if (output(command).isEmpty()) {
      throw new IllegalStateException(Arrays.toString(command) + " failed");
    }
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns what a program prints, if it succeeds. */
  static Optional<String> output(Object... command) {
    try {
      Process process =
          new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      return process.onExit().join().exitValue() == 0 ? Optional.of(output) : Optional.empty();
    } catch (IOException notInstalled) {
      return Optional.empty();
    }
  }
}
