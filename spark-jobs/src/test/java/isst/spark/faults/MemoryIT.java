package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;

import isst.spark.cli.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** 100,000 walkers, and a histogram of 100 by 100 bins that every group of them fills. */
@Tag("needs-tools")
class MemoryIT {
  private static final String DENSE =
      """
      system { type = curie-weiss, spins = 4 }
      tempering { beta = [1, 3], learning = none, weights = uniform }
      dynamics.time-step = 0.1
      run { walkers = 100000, steps = 100, warm-up = 0 }
      observe.formulas.noise = "sin(100000 * m)"
      observe.histograms.dense = [
        { of = m, range = [-1, 1], bins = 100 }
        { of = noise, range = [-1, 1], bins = 100 }
      ]
      """;

  @TempDir Path scratch;

  @Test
  void aSmallHeapIsAnErrorAndOneGibibyteIsEnough() throws Exception {
    Path configuration = Files.writeString(scratch.resolve("dense.conf"), DENSE);
    Path run = scratch.resolve("run");
    // The tasks share the driver's heap here, which is harder than on a cluster.
    try (Child starved =
        Child.isst(
            scratch,
            Map.of("ISST_JAVA_OPTS", "-Xmx160m -Dspark.testing.reservedMemory=0"),
            "run",
            configuration,
            "--out",
            run,
            "--master",
            "local[2]")) {
      assertThat(starved.status()).as(starved.output()).isOne();
      assertThat(starved.output()).contains("out of memory");
    }
    Child.isst(
            scratch,
            Map.of("ISST_JAVA_OPTS", "-Xmx1g"),
            "resume",
            run,
            "--set",
            "run.steps=200",
            "--master",
            "local[2]")
        .succeed();
    assertThat(new Results(run).table("histogram-dense")).hasSize(11 * 100 * 100);
  }
}
