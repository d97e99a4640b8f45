package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import isst.spark.programs.Outside;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** kill -9 of a run of each type that has clients. */
@Tag("needs-tools")
class ClientKillIT {
  @TempDir Path scratch;

  private Path configure(String type) throws Exception {
    String system =
        switch (type) {
          case "ipi" -> Outside.example("argon/cluster.conf");
          case "python" -> Outside.example("python/well.conf");
          case "stan" -> Outside.example("stan/mixture.conf");
          default -> Outside.dipeptideInOpenMm(scratch);
        };
    return Files.writeString(
        scratch.resolve("killed.conf"),
        system
            + "run { walkers = 3, warm-up = 500, search = 20000, steps = 1e9 }\nsamples.every = 11");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ipi", "openmm", "python", "stan"})
  void nothingIsLeftAndTheRunResumesToTheSameBytes(String type) throws Exception {
    Path configuration = configure(type);
    Path run = scratch.resolve("run");
    List<ProcessHandle> clients;
    List<Path> folders;
    try (Child child =
        Child.isst(
            scratch,
            Map.of("ISST_JAVA_OPTS", "-XX:TieredStopAtLevel=1"),
            "run",
            configuration,
            "--out",
            run,
            "--checkpoint-seconds=0.1")) {
      child.await(() -> Files.exists(run.resolve("averages.csv")));
      clients = child.process().descendants().toList();
      // A guardian's arguments are its client's two folders.
      folders =
          clients.stream()
              .flatMap(client -> client.info().arguments().stream().flatMap(Stream::of))
              .filter(word -> word.matches("/.*isst-[-0-9a-f]{36}"))
              .map(Path::of)
              .toList();
      assertThat(folders).hasSizeGreaterThan(1).allMatch(Files::isDirectory);
      child.process().destroyForcibly().waitFor();
    }
    for (ProcessHandle client : clients) {
      client.onExit().get(2, TimeUnit.MINUTES);
    }
    assertThat(folders).noneMatch(Files::exists);

    String steps = "run.steps=" + (Folders.checkpoint(run).state(0).productionSteps() + 123);
    Cli.succeed("resume", run, "--set", steps);
    assertThat(Folders.contents(run))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration, "--set", steps)));
  }
}
