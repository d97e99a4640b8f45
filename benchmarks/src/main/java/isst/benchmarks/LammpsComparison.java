package isst.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Times 512 atoms of liquid argon with forces from LAMMPS, on one core. */
record LammpsComparison(Comparison comparison, Timer timer) {
  private static final Path EXAMPLE = Path.of("examples/argon").toAbsolutePath();
  private static final int STEPS = 30_000;

  void run(Path scratch) throws IOException {
    String configuration =
        "include required(file(\"%s\"))\n".formatted(EXAMPLE.resolve("liquid.conf"))
            + "tempering.weights = uniform\nrun { walkers = 1, warm-up = 0 }\n";
    timer.stepsPerSecond(configuration, STEPS);
    double[] seconds = new double[1];
    comparison.row(
        "LAMMPS, 512 atoms: isst's CPU seconds, against the run's seconds",
        () -> {
          Duration before = cpuTime();
          seconds[0] = STEPS / timer.stepsPerSecond(configuration, STEPS);
          return cpuTime().minus(before).toMillis() / 1e3;
        },
        () -> seconds[0],
        "0.1 at most");

    String script = Files.readString(EXAMPLE.resolve("liquid.lmp"));
    Path own =
        Files.writeString(
            scratch.resolve("own.lmp"),
            script.substring(0, script.indexOf("fix 1"))
                + "timestep 10\nfix 1 all nve\nfix 2 all langevin 100 100 1000 1\nrun "
                + STEPS);
    comparison.row(
        "LAMMPS, 512 atoms: through isst, against its own dynamics",
        () -> timer.stepsPerSecond(configuration, STEPS),
        () -> STEPS / Processes.seconds("lmp", "-in", own, "-log", "none", "-screen", "none"),
        "");
  }

  /** Of all this JVM's threads, and not of its clients. */
  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
