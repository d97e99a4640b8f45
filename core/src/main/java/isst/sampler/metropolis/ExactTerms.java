package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.Ladder;
import isst.experiment.Experiment;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.FittedDensity;
import isst.fitting.LogSums;
import isst.fitting.Scales;
import isst.fitting.Well;
import isst.search.Search;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Makes and improves the {@link ExactTerm} at each end of the ladder. */
final class ExactTerms {
  // The exact terms' shares of the samples, as multiples of the ladder's. Fitted terms get more,
  // because they cause the error of log Z and the prior does not. Draws from the prior are still
  // useful for finding modes and the necks of funnels.
  private static final double COLD_SHARE = 1.25;
  private static final double HOT_SHARE = 0.5;
  private static final double PRIOR_SHARE = 0.25;

  /**
   * Below this overlap a fit's share falls in proportion. Below a tenth of it the fit is dropped.
   */
  private static final double GOOD_OVERLAP = 0.2;

  /**
   * With windows, a fit is left out if components × dimension² exceeds this. Walkers need many
   * steps to cross windows, and a larger fit would make each step several times slower.
   */
  private static final int MAX_NUMBERS_WITH_WINDOWS = 40_000;

  private ExactTerms() {}

  /** Returns the prior as a term, if the hottest node is a prior that can be drawn from exactly. */
  static Optional<ExactTerm> prior(Experiment experiment) {
    return experiment
        .model()
        .exactPrior()
        .filter(prior -> experiment.isTempered() && experiment.ladder().nodes()[0] == 0)
        .map(prior -> new ExactTerm(End.HOT, Optional.empty(), 0, PRIOR_SHARE));
  }

  /** Returns the tuning with a better fit at the hot end, unless the prior serves there. */
  static Tuning refitHot(Experiment experiment, Tuning tuning, List<Draw> draws) {
    if (!Scales.suitsDense(experiment.model())
        || !experiment.isTempered()
        || prior(experiment).isPresent()) {
      return tuning;
    }
    Optional<ExactTerm> term = term(experiment, End.HOT, fit(tuning, End.HOT, draws), HOT_SHARE);
    return tuning.with(tuning.density().withExact(End.HOT, term));
  }

  /** Returns the tuning with a better fit at the cold end, and weights that allow for new wells. */
  static Tuning refitCold(Experiment experiment, Tuning tuning, List<Draw> draws) {
    if (!Scales.suitsDense(experiment.model())) {
      return tuning;
    }
    FittedDensity fit = fit(tuning, End.COLD, draws);
    return tuning.with(
        tuning
            .density()
            .withLadder(tuning.ladder(), weightsWithMissedWells(tuning, fit))
            .withExact(End.COLD, term(experiment, End.COLD, fit, COLD_SHARE)));
  }

  private static FittedDensity fit(Tuning tuning, End end, List<Draw> draws) {
    double beta = tuning.ladder().nodes()[end.nodeOf(tuning.ladder())];
    return FittedDensity.of(
        beta,
        draws,
        tuning.density().exact(end).flatMap(ExactTerm::fit),
        tuning.get(Search.class).wellsAt(beta));
  }

  private static Optional<ExactTerm> term(
      Experiment experiment, End end, FittedDensity fit, double share) {
    double quality = Math.min(1, fit.overlap() / GOOD_OVERLAP);
    int d = experiment.model().dimension();
    boolean affordable =
        experiment.along().isEmpty()
            || fit.mixture().components().size() * d * d <= MAX_NUMBERS_WITH_WINDOWS;
    return affordable && quality > 0.1 && Double.isFinite(fit.logZ())
        ? Optional.of(new ExactTerm(end, Optional.of(fit.mixture()), fit.logZ(), share * quality))
        : Optional.empty();
  }

  /**
   * Returns the log weights corrected for the wells that the draws missed. By Jensen's inequality,
   * a well adds at least its mass times exp(Δβ ⟨V⟩) to Z at a node that is hotter by Δβ.
   */
  private static double[] weightsWithMissedWells(Tuning tuning, FittedDensity fit) {
    Ladder ladder = tuning.ladder();
    double[] logWeights = tuning.logWeights().clone();
    double offset = fit.drawnLogZ() + logWeights[ladder.size() - 1];
    for (Well well : fit.missed()) {
      Arrays.setAll(
          logWeights,
          i -> {
            double added = well.logMass() + (well.beta() - ladder.nodes()[i]) * well.means()[0];
            return offset - LogSums.of(offset - logWeights[i], added);
          });
    }
    return ladder.normalise(logWeights);
  }
}
