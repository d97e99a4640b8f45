package isst.results;

import isst.experiment.Experiment;
import isst.model.Model;
import isst.model.Trait;
import java.util.Arrays;

/** Whether log Z at β = 1 is a log evidence, or why it is not. Nothing else decides this. */
public enum Evidence {
  AVAILABLE,
  /** The model has neither a likelihood nor an untempered part that could serve as a prior. */
  NOT_BAYESIAN,
  /** The range of β ends below 1, or starts at 1 or above. */
  RANGE_MISSES_ONE,
  /** The range starts between 0 and 1, so log Z is not relative to the prior. */
  RANGE_STARTS_ABOVE_ZERO,
  /** The range would give one, but observe.beta leaves out 1. */
  ONE_NOT_REPORTED,

  /** The prior cannot be normalised, so Z at β = 0 is infinite. */
  IMPROPER_PRIOR;

  /** Decides from the model and the settings alone, so the answer is known before the run. */
  public static Evidence of(Experiment experiment) {
    Model model = experiment.model();
    double hot = experiment.ladder().betaMin();
    if (!model.is(Trait.LIKELIHOOD) && !model.hasUntemperedTerm()) {
      return NOT_BAYESIAN;
    } else if (hot >= 1 || experiment.ladder().betaMax() < 1) {
      return RANGE_MISSES_ONE;
    } else if (hot > 0) {
      return RANGE_STARTS_ABOVE_ZERO;
    } else if (experiment.improperCoordinate().isPresent()) {
      return IMPROPER_PRIOR;
    }
    return Arrays.binarySearch(experiment.observation().betas(), 1) >= 0
        ? AVAILABLE
        : ONE_NOT_REPORTED;
  }
}
