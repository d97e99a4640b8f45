package isst.spark.cli;

import isst.experiment.Plan;
import isst.model.Batch;
import isst.spark.config.Footprint;
import isst.spark.config.Job;
import isst.spark.exec.VectorModule;
import isst.spark.output.SweepResults;
import isst.spark.run.ModelCheck;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "check", description = "Validate a configuration, and print its resolved settings.")
final class CheckCommand extends Subcommand {
  @Parameters(
      paramLabel = "CONF",
      description = "The configuration: a file, a Hadoop URI, or - for standard input.")
  private String configuration = "";

  @Mixin private ConfigOptions config = new ConfigOptions();

  @Override
  public Integer call() throws IOException {
    Job job = config.load(configuration, new SparkOptions());
    warnAbout(job);
    VectorModule.require();
    int comparisons = ModelCheck.of(job);
    for (int point = 0; point < job.size(); point++) {
      warnAbout(job.experiment(point).model(), job.prefix(point));
    }
    Footprint footprint = Footprint.of(job);
    PrintWriter out = command().getOut();
    if (!job.sweptKeys().isEmpty()) {
      out.println(
          "# All " + job.size() + " points are valid. The defaults below are those of the first.");
    }
    out.print(job.render());
    Plan.of(job.experiment(0))
        .first()
        .preparation()
        .forEach(
            (phase, steps) ->
                out.println(
                    "# Each walker makes %s steps of %s, on top of run.warm-up."
                        .formatted(steps, phase)));
    out.println(
        "# The settings are valid. run.warm-up is a limit: learning stops once the weights have settled.");
    SweepResults.notesOn(job).forEach(note -> out.println("# Note: " + note));
    if (comparisons > 0) {
      out.println(
          "# The gradient agrees with finite differences in " + comparisons + " comparisons.");
    }
    out.println(
        "# Memory: at most about %s for the driver, and %s for each task."
            .formatted(Footprint.size(footprint.driver()), Footprint.size(footprint.task())));
    out.println("# Disk: at most about " + Footprint.size(footprint.disk()) + ".");
    out.println("# This machine moves " + Batch.size() + " walkers at once on each core.");
    return 0;
  }
}
