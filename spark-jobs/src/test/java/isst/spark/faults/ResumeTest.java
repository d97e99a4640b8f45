package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.config.Job;
import isst.spark.exec.Forecast;
import isst.spark.run.FrontEnd;
import isst.spark.run.Runs;
import isst.spark.store.Folder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Extending a run gives the bytes of a direct one. */
class ResumeTest {
  /** Under 10 steps, observe.every is 1 by default. */
  @Test
  void aRepeatedCommandWithMoreStepsKeepsTheStoredDefaults(@TempDir Path folder)
      throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("a.conf"), "system.type = harmonic\ntempering.beta = [1, 2]");
    Path out = folder.resolve("extended");
    Cli.succeed("run", file, "--out", out, "--set", "run.steps=5");
    Cli.succeed("run", file, "--out", out, "--set", "run.steps=50", "--resume");
    Path direct = Examples.undisturbed(file, "--set", "run.steps=50", "--set", "observe.every=1");
    assertThat(Folders.tables(out)).isEqualTo(Folders.tables(direct));
  }

  private static final String UNTIL =
      "run { steps = 1e7, until { quantity = log_z, error = 0.02 } }";

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tempering.learning = pooled",
        "tempering.learning = recurrence",
        "tempering { learning = none, weights = uniform }",
        "tempering { method = st, learning = nguyen }",
        "tempering { method = st, learning = pooled, estimator = per-level }\nobserve.beta = [1, 2, 3]",
        "tempering { method = st, learning = none, weights = uniform }",
        "tempering { method = continuous-st, learning = pooled }",
        "tempering { method = continuous-st, learning = none, weights = uniform }",
        "tempering = null\ntempering { method = none, beta = 2 }\nobserve.beta = [2]",
        // With no exact solution, plain dynamics sends scouts first.
        """
        system = null, tempering = null, observe = null
        system { type = expression, coordinates { x = 1 }, energy = "(x^2 - 1)^2" }
        tempering { method = none, beta = 2 }
        dynamics.time-step = 0.05
        """,
        "run.walkers = 1",
        "convergence.reference = exact\nrun.warm-up = 0",
        "convergence.reference = doubling\nrun { walkers = 18, warm-up = 0 }",
        "sweep { \"system.spins\" = [2, 7], \"tempering.method\" = [isst, st] }"
      })
  void extendingOnOtherCoresGivesTheBytesOfADirectRun(String settings) throws IOException {
    Path configuration = Examples.magnet(scratch, settings);
    Path direct = Examples.undisturbed(configuration, "--set", "run.steps=4006");

    Path cut = scratch.resolve("cut");
    Cli.succeed(
        "run", configuration, "--out", cut, "--master", "local[2]", "--checkpoint-seconds", 0.005);
    Path moved = Files.move(cut, scratch.resolve("moved 100%"));
    Files.delete(configuration);
    Cli resumed = Cli.succeed("resume", moved, "--set", "run.steps=4006", "--master", "local[3]");

    assertThat(resumed.err()).doesNotContain("note:");
    assertThat(Folders.contents(moved)).isEqualTo(Folders.contents(direct));
  }

  @Test
  void aMetropolisRunExtendsAndReweightsToTheBytesOfADirectOne() throws IOException {
    Path configuration = Examples.posterior(scratch, "samples.every = 1");
    Path direct = Examples.undisturbed(configuration);

    Path cut =
        Examples.undisturbed(
            configuration, "--set", "run.steps=201", "--checkpoint-seconds", 0.005);
    Cli.succeed("resume", cut, "--set", "run.steps=503", "--master", "local[3]");
    assertThat(Folders.contents(cut)).containsKey("draws.csv").isEqualTo(Folders.contents(direct));

    Path reweighted = scratch.resolve("reweighted");
    Cli.succeed("reweight", cut, "--out", reweighted);
    assertThat(Folders.tables(reweighted)).isEqualTo(Folders.tables(direct));
  }

  @Test
  void aMoleculeGoesOnAfterItsTopologyIsEdited() throws IOException {
    Path configuration = Examples.molecule(scratch);
    Path direct = Examples.undisturbed(configuration);

    Path cut = scratch.resolve("cut");
    Cli.succeed(
        "run", configuration, "--out", cut, "--set", "run.steps=103", "--master", "local[2]");
    Files.writeString(scratch.resolve("dipeptide.top"), "[ edited ]");
    Path moved = Files.move(cut, scratch.resolve("moved"));
    Cli.succeed("resume", moved, "--set", "run.steps=206", "--master", "local[3]");

    assertThat(Folders.contents(moved))
        .containsKey("frames/walker-0018.dcd")
        .isEqualTo(Folders.contents(direct));
    assertThat(Folders.samples(moved)).hasSize(19 * (206 / 7)).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(strings = {"holding", "scouting", "annealing", "learning", "production"})
  void aFormulaThatIsStoppedInAnyPhaseGoesOnWithNoNote(String phase) throws IOException {
    Path configuration =
        Files.writeString(
            scratch.resolve("well.conf"),
            """
        system { type = expression, coordinates.x = 1, energy = "(x^2 - 1)^2" }
        tempering { beta = [1, 30], ladder = geometric, nodes = 5 }
        dynamics { time-step = 0.05, friction = 1 }
        run { walkers = 3, steps = 2000, warm-up = 1000 }
        """);
    Path run = scratch.resolve("run");
    try (JavaSparkContext spark = Examples.spark()) {
      FrontEnd stopper =
          new FrontEnd() {

            private int roundsInPhase;

            @Override
            public JavaSparkContext spark(String runName) {
              return spark;
            }

            /** The phases before it go by in a round each, and its own rounds are the shortest. */
            @Override
            public OptionalDouble checkpointSeconds() {
              return OptionalDouble.of(upcoming().equals(phase) ? 1e-12 : 1e6);
            }

            private String upcoming() {
              try {
                return Folders.rounds(run) == 0
                    ? "holding"
                    : Folders.checkpoint(run).state(0).pass().phase().name();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            }

            @Override
            public void starting(Forecast forecast) {
              if (forecast.phase().equals(phase) && ++roundsInPhase == 3) {
                throw new CancellationException();
              }
            }
          };
      Folder folder = Folder.at(run.toString(), spark.hadoopConfiguration());
      assertThatThrownBy(() -> Runs.start(Job.load(configuration, List.of()), folder, stopper))
          .isInstanceOf(CancellationException.class);
    }
    assertThat(Cli.succeed("resume", run).err()).doesNotContain("note:");
    assertThat(Folders.contents(run))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration)));
  }

  @Test
  void changesToThePhysicsAreRefused() throws IOException {
    Path run = Examples.undisturbed(Examples.magnet(scratch));
    Map<String, String> before = Folders.contents(run);
    for (String setting :
        List.of(
            "system.spins=6",
            "dynamics.time-step=0.05",
            "dynamics.friction=2",
            "tempering.nodes=6",
            "tempering.method=st",
            "run.seed=2",
            "run.walkers=20",
            "run.warm-up=800",
            "observe.every=4",
            "samples.every=48",
            "run.steps=2002")) {
      Cli refused = Cli.run("resume", run, "--set", setting);
      assertThat(refused.status()).as(setting).isEqualTo(2);
      assertThat(refused.err()).contains(setting.split("=")[0]);
    }
    Cli.succeed("resume", run, "--set", "run.seed=1");
    assertThat(Folders.contents(run)).isEqualTo(before);
  }

  @Test
  void precisionStopsTheRunAtTheSameStepHoweverItIsCut() throws IOException {
    Path configuration = Examples.magnet(scratch, UNTIL);
    Path direct = Examples.undisturbed(configuration);
    long steps = Folders.checkpoint(direct).state(0).productionSteps();
    assertThat(steps).isBetween(1002L, 1_000_000L);
    assertThat(new Results(direct).table("thermodynamics").get(1).number("log_z_error"))
        .isLessThanOrEqualTo(0.02);

    Path cut =
        Examples.undisturbed(
            configuration, "--set", "run.steps=1001", "--checkpoint-seconds", 0.002);
    Cli.succeed("resume", cut, "--set", "run.steps=1e7", "--master", "local[2]");
    Cli.succeed("resume", cut);
    assertThat(Folders.contents(cut)).isEqualTo(Folders.contents(direct));

    Cli.succeed("resume", cut, "--set", "run.until=null", "--set", "run.steps=" + (steps + 99));
    Path longer = Examples.undisturbed(Examples.magnet(scratch, "run.steps = " + (steps + 99)));
    assertThat(Folders.contents(cut)).isEqualTo(Folders.contents(longer));
  }

  @ParameterizedTest
  @CsvSource({"10, false", "5000, true"})
  void manyTasksAreMergedOnTheExecutorsIfTheirSumsAreLarge(int bins, boolean shuffled)
      throws IOException {
    Path configuration =
        Examples.magnet(
            scratch,
            "run { walkers = 700, steps = 101, warm-up = 0 }",
            "tempering.learning = recurrence",
            "observe.every = 1",
            "observe.histograms.m = [{ of = m, range = [-1, 1], bins = " + bins + " }]");
    Path many = Examples.undisturbed(configuration, "--conf", "spark.default.parallelism=40");
    assertThat(Files.readString(many.resolve("spark.log")).contains("ShuffleMapStage"))
        .isEqualTo(shuffled);
    assertThat(Folders.contents(many))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration)));
  }
}
