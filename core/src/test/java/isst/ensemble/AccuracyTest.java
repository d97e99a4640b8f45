package isst.ensemble;

import static isst.ensemble.Trial.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.estimate.Histogram;
import isst.results.Findings;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs against exact solutions. Each is sound, so none may draw a warning. */
class AccuracyTest {
  private static Findings sound(Trial trial) {
    Findings findings = trial.run();
    trial.assertExact(findings);
    assertThat(findings.warnings()).isEmpty();
    return findings;
  }

  @Test
  void fortySpins() {
    Estimates estimates = sound(Trial.magnet(40, 200_000)).estimates();
    assertThat(estimates.logZ(estimates.layout().reported(4)).error()).isLessThan(0.04);
  }

  @Test
  void fourHundredSpinsFromDefaultSettings() {
    sound(Trial.magnet(400, 1_500_000));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "isst recurrence",
        "isst none",
        "st nguyen",
        "st nguyen per-level",
        "st pooled per-level",
        "st none",
        "continuous-st pooled",
        "none none"
      })
  void everyMethod(String name) {
    sound(Trial.named(name, 200_000));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 10})
  void continuousTemperingHoweverFastBetaMoves(double alpha) {
    Trial trial = Trial.named("continuous-st pooled", 100_000);
    trial.alpha = alpha;
    sound(trial);
  }

  @Test
  void anOffsetChangesLogZAndTheEnergyAndNothingElse() {
    Ladder ladder = Ladder.geometric(0.8, 12.5, 25);
    Findings plain = sound(Trial.harmonic(100, 0, ladder, 100_000));
    double[] betas = column(plain, "thermodynamics", "beta");
    for (double offset : new double[] {1e6, -1e6}) {
      Findings shifted = sound(Trial.harmonic(100, offset, ladder, 100_000));
      double[] logZ = column(shifted, "thermodynamics", "log_z");
      Arrays.setAll(logZ, b -> logZ[b] + (betas[b] - 0.8) * offset);
      // Rounding V + 10⁶ moves a path by 10⁻¹⁰, and the common noise keeps it from growing far.
      assertThat(logZ).containsExactly(column(plain, "thermodynamics", "log_z"), within(1e-4));
      assertThat(column(shifted, "thermodynamics", "heat_capacity"))
          .containsExactly(column(plain, "thermodynamics", "heat_capacity"), within(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8, 32})
  void twoStandardErrorsCoverTheTruthAsOftenAsTheyShould(int walkers) {
    Trial trial =
        Trial.harmonic(3, 0, Ladder.gaussLegendre(1, 3, 6), 160_000 / Math.max(4, walkers));
    trial.walkers = walkers;
    trial.betas = new double[] {3};
    trial.warmUp = 3_000;
    int[] covered = new int[2];
    for (trial.seed = 1; trial.seed <= 200; trial.seed++) {
      Estimates estimates = new LocalRun(trial.experiment(), 1).run(Long.MAX_VALUE).estimates();
      Estimate logZ = estimates.logZ(estimates.layout().reported(0));
      Estimate energy = estimates.mean(estimates.layout().reported(0), 0);
      covered[0] += Math.abs(logZ.value() + 1.5 * Math.log(3)) < 2 * logZ.error() ? 1 : 0;
      covered[1] += Math.abs(energy.value() - 0.5) < 2 * energy.error() ? 1 : 0;
    }
    assertThat(Arrays.stream(covered)).allSatisfy(count -> assertThat(count).isBetween(180, 198));
  }

  @Test
  void theRecurrenceConvergesAsAnIndependentImplementationDid() {
    Trial trial = Trial.harmonic(1, 0, Ladder.gaussLegendre(0.08, 12.5, 10), 1_000_000);
    trial.learning = Scheme.Learning.RECURRENCE;
    trial.referenceBeta = 1;
    trial.walkers = 200;
    trial.every = 1000;
    trial.study = new Study(Study.Reference.EXACT, 1);
    Progress progress = new LocalRun(trial.experiment(), 2).run(Long.MAX_VALUE);
    Findings findings = new Findings(progress);
    double[] steps = column(findings, "convergence", "steps");
    double[] means = {0.563, 0.211, 0.0628, 0.0198};
    double[] deviations = {0.337, 0.162, 0.0558, 0.0154};
    for (int i = 0; i < means.length; i++) {
      int row = Arrays.binarySearch(steps, Math.pow(10, 3 + i));
      DescriptiveStatistics sample = weightErrors(progress, (long) steps[row]);
      // Both sides come from 200 trajectories. The tail is heavy, so a deviation's error needs the
      // kurtosis.
      double deviationError =
          sample.getStandardDeviation() * Math.sqrt((sample.getKurtosis() + 2) / 4 * 2 / 200);
      double error = deviations[i] * Math.sqrt(2.0 / 200);
      assertThat(column(findings, "convergence", "relative_error")[row])
          .isCloseTo(means[i], within(4 * error));
      assertThat(column(findings, "convergence", "deviation")[row])
          .isCloseTo(sample.getStandardDeviation(), within(1e-12))
          .isCloseTo(deviations[i], within(4 * deviationError));
    }
  }

  /** Each walker's largest relative error against ω ∝ √β. */
  private static DescriptiveStatistics weightErrors(Progress progress, long step) {
    Ladder ladder = progress.experiment().scheme().ladder();
    double[] exact =
        ladder.normalise(Arrays.stream(ladder.nodes()).map(beta -> Math.log(beta) / 2).toArray());
    DescriptiveStatistics errors = new DescriptiveStatistics();
    for (int walker = 0; walker < progress.experiment().walkers(); walker++) {
      ExactSums weights = progress.tally().replicates.row(Study.key(step, walker));
      errors.addValue(
          IntStream.range(0, exact.length)
              .mapToDouble(i -> Math.abs(weights.value(i) / Math.exp(exact[i]) - 1))
              .max()
              .orElseThrow());
    }
    return errors;
  }

  @Test
  void doublingFallsAsTheRootOfTheStepsAndOfTheGroupSize() {
    Trial trial = Trial.harmonic(1, 0, Ladder.gaussLegendre(1, 3, 4), 20_000);
    trial.learning = Scheme.Learning.RECURRENCE;
    trial.walkers = 1600;
    trial.study = new Study(Study.Reference.DOUBLING, 1);
    Findings single = trial.run();
    trial.study = new Study(Study.Reference.DOUBLING, 4);
    double[] grouped = column(trial.run(), "convergence", "relative_error");
    double[] errors = column(single, "convergence", "relative_error");
    assertThat(column(single, "convergence", "steps"))
        .containsExactly(1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10_000);
    // The size of a normal number has a deviation of 0.76 times its mean.
    assertThat(errors[9] / errors[12])
        .isCloseTo(Math.sqrt(10), withinPercentage(400 * 0.76 * Math.sqrt(2.0 / 800)));
    assertThat(errors[12] / grouped[12])
        .isCloseTo(2, withinPercentage(400 * 0.76 * Math.sqrt(5.0 / 800)));
  }

  @ParameterizedTest
  @EnumSource(
      value = Scheme.Learning.class,
      names = {"POOLED", "RECURRENCE"})
  void histogramsAndTheDensityOfStatesAreTheGammaLaw(Scheme.Learning learning) {
    Trial trial = Trial.harmonic(6, 0, Ladder.geometric(1, 3, 8), 200_000);
    trial.learning = learning;
    trial.betas = new double[] {1.7};
    trial.histograms = List.of(new Histogram("v", List.of(new Histogram.Axis(0, 0, 10, 20))));
    Findings findings = sound(trial);
    double[] density = column(findings, "histogram-v", "density");
    double[] error = column(findings, "histogram-v", "error");
    double[] freeEnergy = column(findings, "histogram-v", "free_energy");
    GammaDistribution law = new GammaDistribution(3, 1 / 1.7);
    for (int bin = 0; bin < 20; bin++) {
      Trial.assertAgrees(
          new Estimate(density[bin], error[bin]),
          law.probability(bin / 2.0, (bin + 1) / 2.0) * 2,
          "bin " + bin);
      assertThat(freeEnergy[bin])
          .isCloseTo(Math.log(density[2] / density[bin]) / 1.7, within(1e-12));
    }
    double[] energies = column(findings, "density-of-states", "energy");
    double[] logStates = column(findings, "density-of-states", "log_density");
    double[] logError = column(findings, "density-of-states", "error");
    for (int bin = 8; bin < 64; bin += 4) {
      Trial.assertAgrees(
          new Estimate(logStates[bin], logError[bin]),
          Math.log(energies[bin] * energies[bin] / 2),
          "E = " + energies[bin]);
    }
    assertThat(
            Arrays.stream(column(findings, "energy-histogram", "density")).sum()
                * (energies[1] - energies[0]))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void aSurfaceAddsUpToItsMarginal() {
    Trial trial = Trial.magnet(10, 5_000);
    Histogram.Axis m = new Histogram.Axis(1, -1, 1, 8);
    trial.histograms =
        List.of(
            new Histogram("m", List.of(m)),
            new Histogram("both", List.of(m, new Histogram.Axis(0, -5, 0, 5))));
    Findings findings = trial.run();
    double[] surface = column(findings, "histogram-both", "density");
    double[] marginal =
        IntStream.range(0, 40)
            .mapToDouble(i -> Arrays.stream(surface, 5 * i, 5 * i + 5).sum())
            .toArray();
    assertThat(marginal).containsExactly(column(findings, "histogram-m", "density"), within(1e-12));
    assertThat(column(findings, "histogram-both", "energy"))
        .startsWith(-4.5, -3.5, -2.5, -1.5, -0.5, -4.5);
  }
}
