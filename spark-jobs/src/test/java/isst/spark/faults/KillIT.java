package isst.spark.faults;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.engine.RunState;
import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.exec.Forecast;
import isst.spark.run.FrontEnd;
import isst.spark.run.Runs;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardWatchEventKinds;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Signals to bin/isst. With -Disst.kills=5, there are five kills in each of four phases. */
@Tag("needs-tools")
class KillIT {
  private static final int KILLS_IN_EACH_PHASE = Integer.getInteger("isst.kills", 1);
  private static final List<String> WRITTEN =
      List.of(".round-", ".averages.csv", "staged-", ".job-", "walkers-");

  /** Low friction lengthens the warm-up. The run is given its real length after the last kill. */
  private static final String ENDLESS =
      """
      system.spins = 20
      dynamics.friction = 0.02
      tempering.nodes = 25
      run { steps = 1e9, warm-up = 40000 }
      samples.every = 499
      """;

  private final Random random = new Random(6);
  @TempDir Path scratch;
  private Path configuration;
  private Path run;

  @BeforeEach
  void configure() throws IOException {
    configuration = Examples.magnet(scratch, ENDLESS);
    run = scratch.resolve("my run");
  }

  private Child launch() throws IOException {
    List<Object> command =
        Files.exists(run) ? List.of("resume", run) : List.of("run", configuration, "--out", run);
    String master = "local[" + (1 + random.nextInt(3)) + "]";
    return Child.isst(
        scratch,
        Map.of("ISST_JAVA_OPTS", "-XX:TieredStopAtLevel=1"),
        Child.join(command, "--checkpoint-seconds", 0.01, "--master", master).toArray());
  }

  @Test
  void killedRunsResumeToTheSameBytes() throws Exception {
    for (String phase : List.of("annealing", "learning", "production")) {
      for (int i = 0; i < KILLS_IN_EACH_PHASE; i++) {
        try (Child child = launch()) {
          child.await(() -> child.output().contains(phase));
          int rounds = Folders.rounds(run) + random.nextInt(3);
          child.await(() -> Folders.rounds(run) >= rounds);
          Thread.sleep(random.nextInt(100));
        }
        assertThat(recordKill()).isEqualTo(phase);
      }
      if (!phase.equals("production")) {
        finishPhase(phase);
      }
    }
    for (int i = 0; i < KILLS_IN_EACH_PHASE; i++) {
      killWhileWriting(WRITTEN.get(i % WRITTEN.size()));
      recordKill();
    }
    finishAndCompare();
  }

  /** Resumes in this JVM, which is quicker, and stops as the next phase begins. */
  private void finishPhase(String phase) {
    try (JavaSparkContext spark = Examples.spark()) {
      FrontEnd frontEnd =
          new FrontEnd() {
            @Override
            public JavaSparkContext spark(String runName) {
              return spark;
            }

            @Override
            public void starting(Forecast forecast) {
              if (!forecast.phase().equals(phase)) {
                throw new CancellationException();
              }
            }
          };
      Folder folder = Folder.at(run.toString(), spark.hadoopConfiguration());
      assertThatThrownBy(() -> Runs.resume(folder, List.of(), frontEnd))
          .isInstanceOf(CancellationException.class);
    }
  }

  private void killWhileWriting(String file) throws Exception {
    try (WatchService watcher = run.getFileSystem().newWatchService()) {
      run.register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
      run.resolve("checkpoints").register(watcher, StandardWatchEventKinds.ENTRY_CREATE);
      try (Child child = launch()) {
        WatchKey key;
        do {
          key = requireNonNull(watcher.poll(2, TimeUnit.MINUTES));
          key.reset();
        } while (key.pollEvents().stream()
            .noneMatch(event -> event.context().toString().startsWith(file)));
        child.process().destroyForcibly();
      }
    }
  }

  private String recordKill() throws IOException {
    RunState progress = Folders.checkpoint(run).state(0);
    System.out.printf(
        "Killed in %s after %s steps, leaving %s unfinished files%n",
        progress.pass().phase().name(),
        progress.warmUpSteps() + progress.productionSteps(),
        Folders.find(run, ".*\\.tmp|checkpoints/staged-.*").size());
    return progress.pass().phase().name();
  }

  private void finishAndCompare() throws IOException {
    String steps = "run.steps=" + (Folders.checkpoint(run).state(0).productionSteps() + 1237);
    assertThat(Cli.succeed("resume", run, "--set", steps).err()).doesNotContain("note:");
    assertThat(Folders.contents(run))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration, "--set", steps)));
  }

  @Test
  void aLiveRunCanBeReadButNotJoinedAndSaysHowToGoOnAfterAnInterrupt() throws Exception {
    configuration = Examples.magnet(scratch, "run.steps = 1e9", "samples.every = 499");
    interrupt(true, "run", configuration, "--out", run);
    interrupt(false, "resume", run);
    finishAndCompare();
  }

  private void interrupt(boolean wholeGroup, Object... arguments) throws Exception {
    // As from a terminal: a process group of its own, and SIGINT not ignored.
    List<Object> launcher =
        List.of("setsid", "env", "--default-signal=INT", Cli.ROOT.resolve("bin/isst"));
    List<Object> command =
        Child.join(
            Child.join(launcher, arguments), "--checkpoint-seconds", 0.1, "--master", "local[1]");
    try (Child child = Child.start(scratch, Map.of(), command)) {
      child.await(
          () -> child.output().contains("production") && Files.exists(run.resolve("report.html")));
      Results results = new Results(run);
      assertThat(results.manifest().get("status").asText()).isEqualTo("running");
      assertThat(results.table("thermodynamics").get(1).number("log_z")).isPositive();
      Cli rival = Cli.run("resume", run);
      assertThat(rival.status()).isEqualTo(2);
      assertThat(rival.err()).contains("in use by another isst process");

      Child.signal("INT", child.process().pid() * (wholeGroup ? -1 : 1));
      assertThat(child.status()).isEqualTo(130);
      assertThat(child.output())
          .contains("Continue from the last checkpoint with: isst resume '" + run + "'")
          .doesNotContain("error", "Exception");
    }
  }
}
