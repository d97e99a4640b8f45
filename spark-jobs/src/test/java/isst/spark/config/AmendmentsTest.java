package isst.spark.config;

import static org.assertj.core.api.Assertions.assertThat;

import isst.experiment.Experiment;
import isst.spark.store.Checkpoints;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class AmendmentsTest {
  private static final Path RUNS = Path.of("src/test/resources/stored-runs").toAbsolutePath();

  /** Format 3 stored no run.search, whose default grows with a run as long as this one. */
  @Test
  void aConfigurationExtendsARunThatStoredFewerKeys() throws IOException {
    Folder folder = Folder.at(RUNS.resolve("format-3-likelihood").toString(), new Configuration());
    Job stored = new Checkpoints(folder).readJob(note -> {});
    Job given = Job.load(RUNS.resolve("format-3-likelihood.conf"), List.of("run.steps=100000"));

    Experiment extended = Amendments.toMatch(stored, given, "run").experiment(0);

    assertThat(extended.steps()).isEqualTo(100_000);
    assertThat(extended.search())
        .isEqualTo(stored.experiment(0).search())
        .isLessThan(given.experiment(0).search());
  }
}
