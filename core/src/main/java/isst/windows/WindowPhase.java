package isst.windows;

import isst.ensemble.FiniteDraws;
import isst.ensemble.Tally;
import isst.estimate.SumIndex;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.model.Model;
import isst.settings.Setting;
import java.util.List;

/** A phase that learns about windows from the {@link WindowSample}s that it keeps. */
public interface WindowPhase extends SamplingPhase {
  /** The table of a tally that holds the samples. */
  String SAMPLES = "window-samples";

  @Override
  default void keep(Pass pass, Tally tally, int walker, long step, double[] sample) {
    double logMixture = sample[SumIndex.LOG_MIXTURE];
    if (Math.abs(logMixture) < Math.sqrt(Model.FORBIDDEN)) {
      double[] observables =
          pass.experiment().along().orElseThrow().axes().stream()
              .mapToDouble(axis -> sample[SumIndex.ENERGY + axis.column()])
              .toArray();
      // Any key will do that is unique, and does not depend on how the run is cut into rounds.
      tally
          .points(SAMPLES)
          .put(
              -(walker * Setting.MAX_STEPS + step),
              new WindowSample(sample[SumIndex.ENERGY], logMixture, observables).packed());
    }
  }

  /**
   * Returns the samples that a pass kept.
   *
   * @throws isst.ensemble.Divergence if the model was finite at none of them
   */
  static List<WindowSample> samplesOf(Tally tally) {
    return FiniteDraws.require(
        tally.points(SAMPLES).points().stream().map(WindowSample::of).toList());
  }
}
