package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real standalone master and two workers, on three machines. No test sets up speculation. */
@Tag("needs-tools")
class StandaloneIT {
  private static final int PORT = 7077;

  @TempDir static Path shared;
  private static final List<Child> DAEMONS = new ArrayList<>();
  private static final List<Machine> WORKERS = new ArrayList<>();
  private static Machine hub;
  private static String master;

  @TempDir Path scratch;

  @BeforeAll
  static void startCluster() throws Exception {
    SparkHome spark = SparkHome.current(shared);
    hub = Machine.hub(shared);
    master = "spark://" + hub.address() + ":" + PORT;
    Child leader = daemon(spark, "master.Master", hub, "--port", PORT);
    leader.await(() -> leader.output().contains("New state: ALIVE"));
    for (int number : List.of(2, 3)) {
      Machine worker = hub.join(number);
      WORKERS.add(worker);
      Path folder = shared.resolve(worker.address());
      daemon(
          spark,
          "worker.Worker",
          worker,
          "--cores",
          1,
          "--memory",
          "1g",
          "--work-dir",
          folder,
          master);
    }
    leader.await(() -> leader.output().split("Registering worker").length > 2);
  }

  private static Child daemon(SparkHome spark, String program, Machine machine, Object... more)
      throws IOException {
    List<Object> command =
        List.of(
            "-XX:TieredStopAtLevel=1",
            "-Dspark.master.rest.enabled=false",
            "org.apache.spark.deploy." + program,
            "--host",
            machine.address(),
            "--webui-port",
            0);
    DAEMONS.add(spark.startOn(machine, Child.join(command, more).toArray()));
    return DAEMONS.get(DAEMONS.size() - 1);
  }

  @AfterAll
  static void stopCluster() {
    DAEMONS.forEach(Child::close);
    WORKERS.forEach(Machine::close);
    hub.close();
  }

  private Child driver(Object... arguments) throws IOException {
    List<Object> isst = Child.join(hub.entrance(), Cli.ROOT.resolve("bin/isst"), "run");
    return Child.start(
        scratch, Map.of(), Child.join(Child.join(isst, arguments), "--master", master));
  }

  private static ProcessHandle executorOf(int worker) {
    return DAEMONS.get(1 + worker).process().children().findFirst().orElseThrow();
  }

  @Test
  void noMachineHasARouteOut() throws Exception {
    for (Machine machine : List.of(hub, WORKERS.get(0), WORKERS.get(1))) {
      assertThat(machine.ip("route").lines()).singleElement().asString().startsWith("10.77.0.0/24");
    }
  }

  @Test
  void aWorkerThatIsCutOffOrStoppedOrKilledHoldsNoRoundAndChangesNoByte() throws Exception {
    Path configuration = Examples.molecule(scratch, "run.steps = 1e8", "samples.every = 101");
    Path run = scratch.resolve("run");
    Path log = run.resolve("spark.log");
    Machine victim = WORKERS.get(1);
    try (Child driver = driver(configuration, "--out", run, "--checkpoint-seconds", 0.1)) {
      // Inputs need to exist only for the driver, and only at its start.
      driver.await(() -> Files.exists(log));
      Path topology = Files.move(scratch.resolve("dipeptide.top"), scratch.resolve("hidden"));
      for (Machine worker : WORKERS) {
        awaitTasks(driver, log, worker);
      }

      hub.connect(victim, false);
      try {
        awaitRounds(driver, run);
      } finally {
        hub.connect(victim, true);
      }
      awaitTasks(driver, log, victim);

      ProcessHandle executor = executorOf(1);
      Child.signal("STOP", executor.pid());
      awaitRounds(driver, run);
      // The rounds went on without waiting for Spark to give the executor up.
      assertThat(logged(log, "Lost executor")).isZero();
      executor.destroyForcibly();
      driver.await(() -> logged(log, "Lost executor") > 0);
      awaitRounds(driver, run);
      Files.move(topology, scratch.resolve("dipeptide.top"));
    }
    String steps = "run.steps=" + (Folders.checkpoint(run).state(0).productionSteps() + 1);
    Cli.succeed("resume", run, "--set", steps);
    assertThat(Folders.contents(run))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration, "--set", steps)));
  }

  /** Waits until a worker has finished three more tasks. */
  private static void awaitTasks(Child driver, Path log, Machine worker) throws Exception {
    String finished = "Finished task.* on " + worker.address();
    long before = logged(log, finished);
    driver.await(() -> logged(log, finished) >= before + 3);
  }

  private static void awaitRounds(Child driver, Path run) throws Exception {
    int rounds = Folders.rounds(run) + 3;
    driver.await(() -> Folders.rounds(run) >= rounds);
  }

  private static long logged(Path log, String pattern) throws IOException {
    return Pattern.compile(pattern).matcher(Files.readString(log)).results().count();
  }

  @Test
  void aFolderThatExecutorsDoNotShareIsRefused() throws Exception {
    // This path names another folder in each process, as a local path does on each machine.
    String unshared = "/proc/self/cwd/run";
    try (Child driver =
        driver(Examples.magnet(scratch), "--out", unshared, "--conf", "spark.cores.max=1")) {
      assertThat(driver.status()).as(driver.output()).isEqualTo(2);
      assertThat(driver.output()).contains("do not share the folder");
    }
    assertThat(scratch.resolve("run")).doesNotExist();
  }
}
