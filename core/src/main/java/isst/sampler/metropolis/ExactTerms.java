package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.Ladder;
import isst.density.SampledDensity;
import isst.experiment.Experiment;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.Fit;
import isst.fitting.FittedDensity;
import isst.fitting.Folding;
import isst.fitting.LogSums;
import isst.fitting.Scales;
import isst.fitting.Well;
import isst.search.Search;
import isst.settings.Setting;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Makes and improves the {@link ExactTerm} at each end of the ladder. */
final class ExactTerms {
  // The exact terms' shares of the samples, as multiples of the ladder's. Fitted terms get more,
  // because they cause the error of log Z and the prior does not. Draws from the prior are still
  // useful for finding modes and the necks of funnels.
  private static final double COLD_SHARE = 1.25;
  private static final double FITTED_SHARE = 3;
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

  /** The ends' log shares may differ by this much, since a poor fit's Z is no better known. */
  static final double MAX_IMBALANCE = 1;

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
    // Only the cold end's fit may have void draws, so this one has no minor wells and no folding.
    double beta = tuning.ladder().nodes()[0];
    List<Well> wells =
        tuning.get(Search.class).wellsAt(beta).stream().limit(FittedDensity.MAJOR_WELLS).toList();
    FittedDensity fit =
        FittedDensity.of(beta, draws, earlier(tuning, End.HOT), wells, Folding.NONE);
    Optional<ExactTerm> term = term(experiment, End.HOT, fit, HOT_SHARE);
    return tuning.with(tuning.density().withExact(End.HOT, term));
  }

  /** Returns the tuning with a better fit at the cold end, and weights that allow for new wells. */
  static Tuning refitCold(Experiment experiment, Tuning tuning, List<Draw> draws) {
    if (!Scales.suitsDense(experiment.model())) {
      return tuning;
    }
    double share = Paths.pathOf(experiment) == Setting.Path.FITTED ? FITTED_SHARE : COLD_SHARE;
    Search search = tuning.get(Search.class);
    FittedDensity fit =
        FittedDensity.of(
            tuning.ladder().coldest(),
            draws,
            earlier(tuning, End.COLD),
            search.coldWells(tuning),
            search.folding());
    return tuning.with(
        withEndsInBalance(
            tuning
                .density()
                .withLadder(tuning.ladder(), weightsWithMissedWells(tuning, fit))
                .withExact(End.COLD, term(experiment, End.COLD, fit, share)),
            MAX_IMBALANCE));
  }

  private static Optional<Fit> earlier(Tuning tuning, End end) {
    return tuning.density().exact(end).flatMap(ExactTerm::mixture);
  }

  /**
   * Tilts the weights if the exact terms show that one end would take all the walkers. The ladder
   * learns slowly of a well that lies far below the rest, but the exact terms know both ends' Z.
   */
  static SampledDensity withEndsInBalance(SampledDensity density, double allowed) {
    if (!density.joinsEnds()) {
      return density;
    }
    Ladder ladder = density.tempered().ladder();
    double[] logWeights = density.tempered().logWeights().clone();
    int last = logWeights.length - 1;
    double excess = imbalance(density);
    double tilt = excess - Math.max(-allowed, Math.min(allowed, excess));
    Arrays.setAll(logWeights, i -> logWeights[i] - tilt * i / last);
    return density.withLadder(ladder, ladder.normalise(logWeights));
  }

  /** Returns the log of the cold end's share over the hot end's, by the Z of their exact terms. */
  static double imbalance(SampledDensity density) {
    double[] logWeights = density.tempered().logWeights();
    return (logWeights[logWeights.length - 1] + density.exact(End.COLD).orElseThrow().logZ())
        - (logWeights[0] + density.exact(End.HOT).orElseThrow().logZ());
  }

  private static Optional<ExactTerm> term(
      Experiment experiment, End end, FittedDensity fit, double share) {
    double quality = Math.min(1, fit.overlap() / GOOD_OVERLAP);
    int d = experiment.model().dimension();
    boolean affordable =
        experiment.along().isEmpty()
            || fit.fit().major().components().size() * d * d <= MAX_NUMBERS_WITH_WINDOWS;
    return affordable && quality > 0.1 && Double.isFinite(fit.logZ())
        ? Optional.of(new ExactTerm(end, Optional.of(fit.fit()), fit.logZ(), share * quality))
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
