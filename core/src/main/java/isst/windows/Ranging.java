package isst.windows;

import isst.density.Knots;
import isst.density.Ladder;
import isst.density.WindowWeights;
import isst.ensemble.BatchSampler;
import isst.ensemble.DrawSchedule;
import isst.ensemble.FiniteDraws;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.model.Model;
import isst.model.Trait;
import isst.settings.WindowAxes;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the range of energies, for windows along the energy that were given no range. A phase of
 * matter can persist beyond its transition, so walkers go round a hysteresis loop in four passes:
 * past the hot end, back to it, far past the cold end, and back to that. The second pass gives the
 * top of the range, and the fourth gives the bottom.
 */
public record Ranging(WindowSampler sampler) implements WindowPhase {
  /** In the coldest pass, β is this multiple of the cold end's β. */
  public static final double CHILL = 32;

  /** In the first pass, the temperature is this multiple of the hot end's temperature. */
  private static final double HEAT = 2;

  // The numbers of the passes that measure the top of the range, and the bottom.
  private static final int AT_HOT_END = 1;
  private static final int AT_COLD_END = 3;

  /** The fraction of each end's energies that may lie beyond the range. */
  private static final double TAIL = 0.05;

  private static final int KEPT_SAMPLES = 2_000;

  /** Whether any of an experiment's windows need their range found. */
  public static boolean isNeeded(Experiment experiment) {
    return experiment.along().stream()
        .flatMap(along -> along.axes().stream())
        .anyMatch(WindowAxes.Axis::findsRange);
  }

  @Override
  public String name() {
    return "ranging";
  }

  private static double beta(Pass pass) {
    Ladder ladder = pass.tuning().ladder();
    boolean fragile = pass.experiment().model().is(Trait.HEAT_SENSITIVE);
    return switch (pass.number()) {
      case 0 -> ladder.nodes()[0] / (fragile ? 1 : HEAT);
      case AT_HOT_END -> ladder.nodes()[0];
      case AT_COLD_END -> ladder.coldest();
      default -> ladder.coldest() * CHILL;
    };
  }

  @Override
  public long steps(Pass pass) {
    return sampler.rangingSteps(pass.experiment());
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(Ladder.single(beta(pass)));
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    return sampler.openAt(beta(pass), pass, walkers, tally);
  }

  @Override
  public DrawSchedule keptSamples(Pass pass) {
    return DrawSchedule.of(KEPT_SAMPLES, pass.experiment().walkers(), steps(pass));
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Tuning tuning = pass.tuning();
    if (pass.number() != AT_HOT_END && pass.number() != AT_COLD_END) {
      return Adaptation.again(tuning);
    }
    List<WindowSample> finite =
        WindowPhase.samplesOf(tally).stream()
            .filter(sample -> sample.energy() < Model.FORBIDDEN)
            .toList();
    double[] energies =
        FiniteDraws.require(finite).stream().mapToDouble(WindowSample::energy).sorted().toArray();
    List<WindowAxes.Axis> axes = pass.experiment().along().orElseThrow().axes();
    List<Knots> grid =
        IntStream.range(0, axes.size())
            .mapToObj(
                k ->
                    axes.get(k).findsRange()
                        ? covering(pass, tuning.grid().get(k), energies)
                        : tuning.grid().get(k))
            .toList();
    return new Adaptation(
        tuning.with(tuning.density().withWindows(new WindowWeights(grid, List.of()))),
        pass.number() < AT_COLD_END);
  }

  /**
   * Returns windows over the central 90% of the sorted energies. In the cold end's pass they also
   * cover the range of {@code earlier}.
   */
  private static Knots covering(Pass pass, Knots earlier, double[] energies) {
    double low = energies[(int) (TAIL * energies.length)];
    double high = energies[(int) ((1 - TAIL) * energies.length)];
    if (pass.number() == AT_COLD_END) {
      low = Math.min(low, earlier.low());
      high = Math.max(high, earlier.high());
    }
    double least = 1e-9 * (1 + Math.abs(low));
    return Knots.over(
        low, Math.max(high, low + least), earlier.windows(), earlier.period(), earlier.guards());
  }
}
