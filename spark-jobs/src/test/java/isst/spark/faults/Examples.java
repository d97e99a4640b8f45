package isst.spark.faults;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/** Small configurations. Their counts fill no vector, chunk or interval evenly. */
final class Examples {
  static final String MAGNET =
      """
      system { type = curie-weiss, spins = 5 }
      tempering { beta = [1, 3], nodes = 5 }
      dynamics.time-step = 0.1
      run { walkers = 19, steps = 2003, warm-up = 700 }
      observe { beta = [1, 3], every = 3 }
      observe.histograms.m = [{ of = m, range = [-1, 1], bins = 10 }]
      samples.every = 47
      """;

  private static final String MOLECULE =
      """
      system {
        type = molecule, topology = dipeptide.top, coordinates = dipeptide.gro
        constraints = all-bonds
        observables.phi { phi = 2 }
      }
      tempering { temperature = [300, 400], nodes = 3, learning = recurrence }
      dynamics.time-step = 0.002
      run { walkers = 19, steps = 206 }
      observe { temperature = [300, 400], every = 3 }
      samples { every = 7, frames = true }
      """;

  /** Two modes, a bound, and a sum that stays a loop. With no time step, it gets Metropolis. */
  private static final String POSTERIOR =
      """
      system {
        type = expression
        coordinates { a.prior = "normal(0, 5)", s { prior = "cauchy(0, 1)", lower = 0 } }
        log-likelihood = "sum(i, 0, 39, normal_lpdf(4 + sin(i), a^2, s))"
      }
      run { walkers = 19, steps = 503, warm-up = 1000 }
      observe { beta = [0, 1], draws = 50 }
      samples.every = 47
      """;

  private Examples() {}

  /** Writes the Bayesian example, with more settings on top. */
  static Path posterior(Path folder, String... more) throws IOException {
    return Files.writeString(folder.resolve("posterior.conf"), POSTERIOR + String.join("\n", more));
  }

  /** Writes the Curie–Weiss example, with more settings on top. */
  static Path magnet(Path folder, String... more) throws IOException {
    return Files.writeString(folder.resolve("magnet.conf"), MAGNET + String.join("\n", more));
  }

  /** Writes the molecular example and its files, with more settings on top. */
  static Path molecule(Path folder, String... more) throws IOException {
    for (String name : List.of("dipeptide.top", "dipeptide.gro")) {
      Files.copy(
          Cli.ROOT.resolve("conf/molecules").resolve(name),
          folder.resolve(name),
          StandardCopyOption.REPLACE_EXISTING);
    }
    return Files.writeString(folder.resolve("molecule.conf"), MOLECULE + String.join("\n", more));
  }

  /** Writes the molecular example with kernels across atoms, and a solvent that needs them all. */
  static Path singleWalkers(Path folder) throws IOException {
    return molecule(
        folder, "system { vectorise = atoms, solvent = gbn2, salt = 0.1 }", "run.walkers = 3");
  }

  /** Starts a context as a notebook would have it, with none of isst's settings. */
  static JavaSparkContext spark() {
    return new JavaSparkContext(
        new SparkConf()
            .setMaster("local[1]")
            .setAppName("test")
            .set("spark.ui.enabled", "false")
            .set("spark.log.level", "OFF")
            .set("spark.driver.host", "127.0.0.1")
            .set("spark.driver.bindAddress", "127.0.0.1")
            .set(FaultyFiles.KEY, FaultyFiles.class.getName()));
  }

  /** Runs a configuration with nothing in its way, and returns the folder. */
  static Path undisturbed(Path configuration, Object... options) throws IOException {
    Path folder = Files.createTempDirectory(configuration.getParent(), "undisturbed");
    Stream<Object> command =
        Stream.of("run", configuration, "--out", folder, "--master", "local[1]");
    Cli.succeed(Stream.concat(command, Stream.of(options)).toArray());
    return folder;
  }
}
