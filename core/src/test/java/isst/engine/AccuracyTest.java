package isst.engine;

import static isst.engine.Trial.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import isst.density.Ladder;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.results.RunResults;
import isst.settings.ConvergenceStudy;
import isst.settings.Setting;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole runs against exact solutions. Each is sound, so none may draw a warning. */
class AccuracyTest {
  private static RunResults sound(Trial trial) {
    RunResults results = trial.run();
    trial.assertExact(results, 0.15);
    assertThat(results.warnings()).isEmpty();
    return results;
  }

  @Test
  void fortySpins() {
    Estimates estimates = sound(Trial.magnet(40, 200_000)).estimates();
    assertThat(estimates.logZ(estimates.index().reported(4)).error()).isLessThan(0.04);
  }

  @Tag("slow")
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
    trial.set(Setting.ALPHA, alpha);
    sound(trial);
  }

  @Test
  void anOffsetChangesLogZAndTheEnergyAndNothingElse() {

    RunResults plain =
        sound(Trial.harmonic(100, 0, 100_000, 0.8, 12.5).ladder(Setting.Spacing.GEOMETRIC, 25));
    double[] betas = column(plain, "thermodynamics", "beta");
    for (double offset : new double[] {1e6, -1e6}) {
      RunResults shifted =
          sound(
              Trial.harmonic(100, offset, 100_000, 0.8, 12.5)
                  .ladder(Setting.Spacing.GEOMETRIC, 25));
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
        Trial.harmonic(3, 0, 160_000 / Math.max(4, walkers), 1, 3)
            .ladder(Setting.Spacing.GAUSS_LEGENDRE, 6);
    trial.set(Setting.WALKERS, (long) walkers);
    trial.reportAt(3);
    trial.set(Setting.WARM_UP, 3_000L);
    int[] covered = new int[2];
    for (long seed = 1; seed <= 200; seed++) {
      Estimates estimates = trial.set(Setting.SEED, seed).finish(1).estimates();
      Estimate logZ = estimates.logZ(estimates.index().reported(0));
      Estimate energy = estimates.mean(estimates.index().reported(0), 0);
      covered[0] += Math.abs(logZ.value() + 1.5 * Math.log(3)) < 2 * logZ.error() ? 1 : 0;
      covered[1] += Math.abs(energy.value() - 0.5) < 2 * energy.error() ? 1 : 0;
    }
    assertThat(Arrays.stream(covered)).allSatisfy(count -> assertThat(count).isBetween(180, 198));
  }

  @Tag("slow")
  @Test
  void theRecurrenceConvergesAsAnIndependentImplementationDid() {
    Trial trial =
        Trial.harmonic(1, 0, 1_000_000, 0.08, 12.5).ladder(Setting.Spacing.GAUSS_LEGENDRE, 10);
    trial.set(Setting.LEARNING, Setting.Learning.RECURRENCE);
    trial.set(Setting.REFERENCE_BETA, 1.0);
    trial.set(Setting.WALKERS, 200L);
    trial.set(Setting.OBSERVE_EVERY, 1000L);
    trial.set(Setting.REFERENCE, ConvergenceStudy.Reference.EXACT).set(Setting.GROUP_SIZE, 1L);
    RunState progress = trial.finish(2);
    RunResults results = new RunResults(progress);
    double[] steps = column(results, "convergence", "steps");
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
      assertThat(column(results, "convergence", "relative_error")[row])
          .isCloseTo(means[i], within(4 * error));
      assertThat(column(results, "convergence", "deviation")[row])
          .isCloseTo(sample.getStandardDeviation(), within(1e-12))
          .isCloseTo(deviations[i], within(4 * deviationError));
    }
  }

  /** Each walker's largest relative error against ω ∝ √β. */
  private static DescriptiveStatistics weightErrors(RunState progress, long step) {
    Ladder ladder = progress.experiment().ladder();
    double[] exact =
        ladder.normalise(Arrays.stream(ladder.nodes()).map(beta -> Math.log(beta) / 2).toArray());
    DescriptiveStatistics errors = new DescriptiveStatistics();
    for (int walker = 0; walker < progress.experiment().walkers(); walker++) {
      ExactSums weights = progress.tally().replicates.row(ConvergenceStudy.key(step, walker));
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
    Trial trial = Trial.harmonic(1, 0, 20_000, 1, 3).ladder(Setting.Spacing.GAUSS_LEGENDRE, 4);
    trial.set(Setting.LEARNING, Setting.Learning.RECURRENCE);
    trial.set(Setting.WALKERS, 1600L);
    trial.set(Setting.REFERENCE, ConvergenceStudy.Reference.DOUBLING).set(Setting.GROUP_SIZE, 1L);
    RunResults single = trial.run();
    trial.set(Setting.REFERENCE, ConvergenceStudy.Reference.DOUBLING).set(Setting.GROUP_SIZE, 4L);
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
      value = Setting.Learning.class,
      names = {"POOLED", "RECURRENCE"})
  void histogramsAndTheDensityOfStatesAreTheGammaLaw(Setting.Learning learning) {
    Trial trial = Trial.harmonic(6, 0, 200_000, 1, 3).ladder(Setting.Spacing.GEOMETRIC, 8);
    trial.set(Setting.LEARNING, learning);
    trial.reportAt(1.7);
    trial.axis("v", "energy", 0, 10, 20);
    RunResults results = sound(trial);
    double[] density = column(results, "histogram-v", "density");
    double[] error = column(results, "histogram-v", "error");
    double[] freeEnergy = column(results, "histogram-v", "free_energy");
    GammaDistribution law = new GammaDistribution(3, 1 / 1.7);
    for (int bin = 0; bin < 20; bin++) {
      Trial.assertAgrees(
          new Estimate(density[bin], error[bin]),
          law.probability(bin / 2.0, (bin + 1) / 2.0) * 2,
          0.003,
          "bin " + bin);
      assertThat(freeEnergy[bin])
          .isCloseTo(Math.log(density[2] / density[bin]) / 1.7, within(1e-12));
    }
    double[] energies = column(results, "density-of-states", "energy");
    double[] logStates = column(results, "density-of-states", "log_density");
    double[] logError = column(results, "density-of-states", "error");
    for (int bin = 8; bin < 64; bin += 4) {
      Trial.assertAgrees(
          new Estimate(logStates[bin], logError[bin]),
          Math.log(energies[bin] * energies[bin] / 2),
          0.05,
          "E = " + energies[bin]);
    }
    assertThat(
            Arrays.stream(column(results, "energy-histogram", "density")).sum()
                * (energies[1] - energies[0]))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void aSurfaceAddsUpToItsMarginal() {
    Trial trial = Trial.magnet(10, 5_000);
    trial.axis("m", "m", -1, 1, 8).axis("both", "m", -1, 1, 8).axis("both", "energy", -5, 0, 5);
    RunResults results = trial.run();
    double[] surface = column(results, "histogram-both", "density");
    double[] marginal =
        IntStream.range(0, 40)
            .mapToDouble(i -> Arrays.stream(surface, 5 * i, 5 * i + 5).sum())
            .toArray();
    assertThat(marginal).containsExactly(column(results, "histogram-m", "density"), within(1e-12));
    assertThat(column(results, "histogram-both", "energy"))
        .startsWith(-4.5, -3.5, -2.5, -1.5, -0.5, -4.5);
  }
}
