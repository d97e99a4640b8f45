package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.engine.ThreadBackend;
import isst.estimate.Estimate;
import isst.results.Table;
import isst.spark.config.Job;
import isst.spark.output.SweepResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Small models with answers in closed form, from a configuration to the tables and the terminal.
 */
class ResultTablesTest {
  /** Under the prior V is exponential with mean 100, so Ω(E) = exp(−E/100) / 100. */
  private static final String WIDE_BINS =
      """
      system {
        type = expression
        coordinates { x = 0, y = 0 }
        energy = "100 * (x^2 + y^2) / 2"
        untempered = "(x^2 + y^2) / 2"
      }
      tempering.beta = [0, 1]
      dynamics.time-step = 0.03
      run { steps = 1e5, walkers = 16 }
      observe.beta = [0, 1]
      """;

  /** The posterior is N(1/2, 1/2), and the evidence is the density of N(0, 2) at 1. */
  private static final String CONJUGATE =
      """
      system {
        type = expression
        coordinates.x.prior = "normal(0, 1)"
        log-likelihood = "normal_lpdf(1, x, 1)"
      }
      run.steps = 1500
      """;

  private static SweepResults run(String configuration) {
    Job job = Job.parse(configuration);
    return SweepResults.of(job, List.of(ThreadBackend.run(job.experiment(0), 1, Long.MAX_VALUE)));
  }

  private static double[] column(SweepResults results, String name, String column) {
    Table table = results.table(0, name).orElseThrow();
    int place = table.columns().indexOf(column);
    return table.rows().stream().mapToDouble(row -> (Double) row.get(place)).toArray();
  }

  @Test
  void theDensityOfStatesIsRightInWideBins() {
    SweepResults results = run(WIDE_BINS);
    double[] energy = column(results, "density-of-states", "energy");
    double[] logStates = column(results, "density-of-states", "log_density");
    double[] error = column(results, "density-of-states", "error");
    double width = energy[1] - energy[0];
    assertThat(width).isGreaterThanOrEqualTo(4);
    for (int bin = 0; bin < 8; bin++) {
      double states = Math.exp(-bin * width / 100) * -Math.expm1(-width / 100);
      assertThat(logStates[bin]).isCloseTo(Math.log(states / width), within(4 * error[bin]));
    }
    assertThat(Arrays.stream(logStates).map(Math::exp).sum() * width).isCloseTo(1, within(1e-9));
  }

  @Test
  void heavyTailedEnergiesLeaveATableThatSumsToTheEvidence() {
    // Z = ∫ exp(−x²/2) Cauchy(x; 0, 1000) dx, which is √(2π) / (1000 π) to one part in 10⁶.
    SweepResults results =
        run(
            CONJUGATE
                .replace("normal(0, 1)", "cauchy(0, 1000)")
                .replace("normal_lpdf(1, x, 1)", "-x^2 / 2"));
    double[] energy = column(results, "density-of-states", "energy");
    double[] width = column(results, "density-of-states", "width");
    double[] logStates = column(results, "density-of-states", "log_density");
    double[] sampled = column(results, "energy-histogram", "density");
    assertThat(energy[energy.length - 1]).isGreaterThan(1e11);
    assertThat(width[0]).isLessThanOrEqualTo(0.5);
    double z = 0;
    double samples = 0;
    for (int bin = 0; bin < energy.length; bin++) {
      z += width[bin] * Math.exp(logStates[bin] - energy[bin]);
      samples += width[bin] * sampled[bin];
    }
    double[] error = column(results, "thermodynamics", "log_z_error");
    // No energy is further than half a width from the middle of its bin.
    assertThat(Math.log(z))
        .isCloseTo(
            Math.log(Math.sqrt(2 / Math.PI) / 1000),
            within(4 * error[error.length - 1] + width[0] / 2));
    assertThat(samples).isCloseTo(1, within(1e-3));
  }

  @Test
  void aLikelihoodOfZeroShowsAsAnInfiniteEnergyAtThePrior() {
    SweepResults results = run(CONJUGATE.replace("normal_lpdf(1, x, 1)", "log(max(x, 0))"));
    for (double[] energies :
        List.of(
            column(results, "thermodynamics", "energy"),
            column(results, "averages", "mean"),
            column(results, "summary", "mean"),
            column(results, "summary", "sd"),
            column(results, "summary", "q95"))) {
      assertThat(energies[0]).isEqualTo(Double.POSITIVE_INFINITY);
      assertThat(Arrays.stream(energies).skip(1)).allMatch(value -> Math.abs(value) < 100);
    }
    assertThat(column(results, "thermodynamics", "heat_capacity_error")[0]).isZero();
  }

  @Test
  void aBayesianRunEndsWithItsPosteriorAndEvidence() {
    String text = Summary.of(run(CONJUGATE));
    assertThat(text).containsPattern("mean ± error +sd +5% +50% +95% +ess +r_hat");
    Matcher x = Pattern.compile("\nx +(\\S+) ± (\\S+) +\\S+ +(\\S+)").matcher(text);
    Matcher evidence = Pattern.compile("Log evidence: (\\S+) ± (\\S+)").matcher(text);
    assertThat(x.find() && evidence.find()).as(text).isTrue();
    assertThat(number(x, 1)).isCloseTo(0.5, within(4 * number(x, 2)));
    // A normal's 5% quantile has 2.1 times the error of its mean, and is printed to 0.01.
    assertThat(number(x, 3))
        .isCloseTo(0.5 - 1.6449 * Math.sqrt(0.5), within(4 * 2.1 * number(x, 2) + 0.005));
    assertThat(number(evidence, 1))
        .isCloseTo(-0.25 - Math.log(4 * Math.PI) / 2, within(4 * number(evidence, 2)));
  }

  @Test
  void aFlatPriorGivesAPosteriorAndNoEvidence(@TempDir Path folder) throws IOException {
    String flat = CONJUGATE.replace("x.prior = \"normal(0, 1)\"", "x = 0");
    Path file = Files.writeString(folder.resolve("m.conf"), flat);
    assertThat(Cli.succeed("run", file, "--out", folder.resolve("run")).out())
        .contains("Posterior:", "There is no evidence, because the prior is improper.")
        .doesNotContain("Log evidence");
    // The report shows its sections on the evidence only if this is true.
    assertThat(new Results(folder.resolve("run")).manifest().get("evidence").asText())
        .isEqualTo("false");
  }

  private static double number(Matcher matcher, int group) {
    return Double.parseDouble(matcher.group(group));
  }

  @Test
  void aRangeThatStartsJustAboveZeroGetsANote() {
    assertThat(SweepResults.notesOn(Job.parse(WIDE_BINS))).isEmpty();
    assertThat(SweepResults.notesOn(Job.parse(WIDE_BINS.replace("[0, 1]", "[0.5, 1]")))).isEmpty();
    SweepResults results = run(CONJUGATE + "tempering.beta = [0.001, 1]");
    assertThat(Summary.warnings(results).get(0))
        .startsWith("note: log Z is relative to beta = 0.001, so it is not the log evidence.");
    assertThat(Summary.of(results))
        .doesNotContain("Log evidence")
        .contains("log Z relative to beta = 0.001");
    assertThat(SweepResults.notesOn(Job.parse(WIDE_BINS.replace("[0, 1]", "[0.001, 1]"))))
        .hasSize(1);
  }

  @Test
  void anUnknownErrorIsNotShownAsAnExactValue() {
    assertThat(Cells.estimate(new Estimate(1.5, Double.NaN))).isEqualTo("1.5 ± ?");
    assertThat(Cells.estimate(new Estimate(1.5, Double.POSITIVE_INFINITY))).isEqualTo("1.5 ± ?");
    assertThat(Cells.estimate(new Estimate(1.5, 0.0))).isEqualTo("1.5");
    assertThat(Cells.estimate(new Estimate(1.35412e-174, 2.34e-177)))
        .isEqualTo("1.3541E-174 ± 2.3E-177");
  }

  @Test
  void checkShowsAnnealingApartFromTheWarmUp(@TempDir Path folder) throws IOException {
    String configuration =
        """
        system { type = curie-weiss, spins = 10 }
        tempering.beta = [1, 3]
        run { steps = 200, warm-up = 0 }
        """;
    Table counts = run(configuration).table(0, "diagnostics").orElseThrow();
    Object made = counts.rows().get(0).get(counts.columns().indexOf("warm_up_steps"));
    assertThat(
            Cli.succeed("check", Files.writeString(folder.resolve("m.conf"), configuration)).out())
        .contains(made + " steps of annealing, on top of run.warm-up");
  }

  @Test
  void reweightingGivesTheSameSummaryAndDraws(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("m.conf"), CONJUGATE + "run.steps = 333, samples.every = 1");
    Cli.succeed("run", file, "--out", folder.resolve("run"));
    Cli.succeed("reweight", folder.resolve("run"), "--out", folder.resolve("again"));
    Map<String, String> files = new Results(folder.resolve("run")).csvFiles();
    assertThat(new Results(folder.resolve("again")).csvFiles()).isEqualTo(files);
    assertThat(files.get("draws.csv")).startsWith("walker,energy,x\n").hasLineCount(4_001);
    assertThat(files.get("summary.csv"))
        .startsWith("beta,temperature,observable,mean,error,sd,q05,q50,q95\n");
  }
}
