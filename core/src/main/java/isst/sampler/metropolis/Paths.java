package isst.sampler.metropolis;

import isst.density.End;
import isst.density.Ladder;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.estimate.Observation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Phase;
import isst.experiment.Tuning;
import isst.fitting.Scales;
import isst.model.Model;
import isst.settings.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The plan of a model that is too large for independent draws from a fit, and so needs paths. */
final class Paths {
  // The cold path's share of the samples, as a multiple of the ladder's: if results between the
  // ends were asked for, if they were not, and if the ladder has only its ends.
  private static final double BESIDE_WANTED_LADDER = 1;
  private static final double BESIDE_LADDER = 10;
  private static final double BESIDE_ENDS = 30;

  /** The hot path's share, as a fraction of the cold one's, if it has just one node. */
  private static final double FOR_GOOD_HOT_FIT = 0.2;

  /** A ladder whose log Z differs from the paths' by more than this has weights too poor to use. */
  private static final double MAX_DISAGREEMENT = 3;

  private Paths() {}

  static boolean areUsed(Model model, Setting.Path path) {
    return path != Setting.Path.PRIOR && !Scales.suitsDense(model);
  }

  static boolean areUsed(Experiment experiment) {
    return areUsed(experiment.model(), pathOf(experiment));
  }

  static Setting.Path pathOf(Experiment experiment) {
    return ((Metropolis) experiment.sampler()).path();
  }

  /** Whether the run builds the ladder between its ends. */
  static boolean coolsDownLadder(Experiment experiment) {
    return pathOf(experiment) == Setting.Path.BOTH && experiment.isTempered();
  }

  /** Log Z is relative to the hot end, which needs a path too unless it is a known prior. */
  static boolean fitsHotEnd(Experiment experiment) {
    return experiment.isTempered()
        && ExactTerms.prior(experiment).isEmpty()
        && experiment.improperCoordinate().isEmpty();
  }

  static List<Phase> warmUp(Experiment experiment) {
    List<Phase> phases = new ArrayList<>();
    if (coolsDownLadder(experiment)) {
      phases.addAll(List.of(new Settling(), new Exploring(), new Cooling()));
    }
    phases.addAll(
        List.of(new Approaching(), new Probing(), new Matching(End.COLD), new SliceHopping()));
    if (fitsHotEnd(experiment)) {
      phases.add(new Matching(End.HOT));
    }
    phases.add(new Bridging());
    return phases;
  }

  /** Whether the ladder must stay cheap, because no result between its ends was asked for. */
  static boolean capsLadderNodes(Experiment experiment) {
    Observation asked = experiment.observation();
    return areUsed(experiment)
        && experiment.placesNodes()
        && !asked.atPlacedNodes()
        && Arrays.stream(asked.betas())
            .noneMatch(
                beta ->
                    beta >= asked.hottestAsked()
                        && beta > experiment.ladder().betaMin()
                        && beta < experiment.ladder().betaMax());
  }

  /** Whether the ladder has usable nodes between its ends, once it has been {@link #joined}. */
  static boolean keepsInnerNodes(Pass pass) {
    return !pass.tuning().get(PathState.class).coarse();
  }

  /** Whether the ladder has those nodes, and results there were asked for. */
  static boolean needsInnerNodes(Pass pass) {
    return keepsInnerNodes(pass) && !capsLadderNodes(pass.experiment());
  }

  /**
   * Returns the tuning with which to sample the paths and the ladder together. A bounded ladder
   * keeps only its ends unless its weights are good, since a node with too much would trap walkers.
   * So would a hot end whose Z no exact term has measured.
   */
  static Tuning joined(Pass pass) {
    Tuning tuning = pass.tuning();
    SampledDensity density = tuning.density();
    boolean good =
        !tuning.get(PathState.class).coarse()
            && (!density.joinsEnds() || Math.abs(ExactTerms.imbalance(density)) < MAX_DISAGREEMENT);
    if (!coolsDownLadder(pass.experiment()) || (capsLadderNodes(pass.experiment()) && !good)) {
      int last = tuning.ladder().size() - 1;
      int[] kept = density.joinsEnds() ? new int[] {0, last} : new int[] {last};
      double[] nodes = tuning.ladder().nodes();

      Ladder ends =
          tuning.ladder().withNodes(Arrays.stream(kept).mapToDouble(node -> nodes[node]).toArray());
      tuning =
          MetropolisPasses.withOnly(kept, ends, tuning)
              .with(tuning.get(PathState.class).withCoarseLadder());
    }
    tuning = tuning.with(new Positions(tuning.get(PathState.class).coldStarts(), List.of()));
    return tuning.with(inBalance(pass.with(tuning), tuning.density()));
  }

  /** Returns a density whose paths have their shares, and whose ends have equal weight. */
  static SampledDensity inBalance(Pass pass, SampledDensity density) {
    Experiment experiment = pass.experiment();
    double share =
        !keepsInnerNodes(pass)
            ? BESIDE_ENDS
            : capsLadderNodes(experiment) ? BESIDE_LADDER : BESIDE_WANTED_LADDER;
    int coldNodes = density.path(End.COLD).orElseThrow().size();
    SampledDensity shared = density;
    for (PathTerm path : density.paths()) {
      double fraction =
          path.end() == End.COLD
              ? 1
              : Math.min(1, FOR_GOOD_HOT_FIT + (path.size() - 1.0) / coldNodes);
      shared =
          PathWeights.with(
              shared,
              density.exact(path.end()).orElseThrow().gaussians().modes(),
              new PathTerm(path.end(), path.logZ(), fraction * share));
    }
    return ExactTerms.withEndsInBalance(
        shared, keepsInnerNodes(pass) ? ExactTerms.MAX_IMBALANCE : 0);
  }
}
