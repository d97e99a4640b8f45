package isst.spark.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.config.Job;
import isst.spark.exec.Forecast;
import isst.spark.run.FrontEnd;
import isst.spark.run.Runs;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A production that finds a new mode leaves nothing behind when it begins again. */
@Tag("slow")
class ReturnToWarmUpTest {
  /**
   * Half the mass is in a spike that the short warm-up seldom finds. Both peaks lie well inside the
   * prior, so Z = 2 / 20.
   */
  private static final String SPIKE =
      """
      system {
        type = expression
        coordinates.x.prior = "uniform(-10, 10)"
        log-likelihood = "logaddexp(normal_lpdf(x, -3, 0.1), normal_lpdf(x, 3, 1e-4))"
      }
      run { walkers = 8, steps = 64000, warm-up = 200, search = 1 }
      samples.every = 1000
      """;

  @Test
  void itsSamplesAndTablesAreDeletedAndAResumeGivesTheSameBytes(@TempDir Path scratch)
      throws IOException {
    Path configuration = Files.writeString(scratch.resolve("spike.conf"), SPIKE);
    Path run = scratch.resolve("run");
    try (JavaSparkContext spark = Examples.spark()) {
      Folder folder = Folder.at(run.toString(), spark.hadoopConfiguration());
      assertThatThrownBy(
              () -> Runs.start(Job.load(configuration, List.of()), folder, new Stopper(spark)))
          .isInstanceOf(CancellationException.class);
    }
    assertThat(Folders.find(run, "samples/.*|.*csv")).isEmpty();
    assertThat(new Results(run).manifest().at("/progress/steps").asLong()).isZero();

    assertThat(Cli.succeed("resume", run).err()).doesNotContain("note:");
    assertThat(Folders.samples(run)).hasSize(8 * 64);
    assertThat(Folders.contents(run))
        .isEqualTo(Folders.contents(Examples.undisturbed(configuration)));
    List<Results.Row> rows = new Results(run).table("thermodynamics");
    Results.Row posterior = rows.get(rows.size() - 1);
    assertThat(posterior.number("log_z_error")).isLessThan(0.01);
    assertThat(posterior.number("log_z"))
        .isCloseTo(Math.log(0.1), within(4 * posterior.number("log_z_error")));
  }

  /** Stops a run at the first round of its return to the warm-up. */
  private static final class Stopper implements FrontEnd {
    private final JavaSparkContext spark;
    private boolean produced;

    Stopper(JavaSparkContext spark) {
      this.spark = spark;
    }

    @Override
    public JavaSparkContext spark(String runName) {
      return spark;
    }

    @Override
    public void starting(Forecast forecast) {
      if (produced && forecast.warmingUp()) {
        throw new CancellationException();
      }
      produced = !forecast.warmingUp();
    }
  }
}
