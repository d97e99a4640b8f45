package isst.holding;

import isst.density.End;
import isst.density.Mixture;
import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.estimate.DensityOfStates;
import isst.estimate.DensityOfStates.Bin;
import isst.estimate.Estimates;
import isst.experiment.Progress;
import isst.experiment.Weights;
import isst.fitting.LogSums;
import isst.search.Search;
import java.util.List;
import java.util.Optional;

/**
 * Checks that walkers have not left a better basin than they found. A basin that lies well below
 * the run may still be outweighed by entropy, but only a run that has been back to it can know.
 */
public final class StartCheck {

  /** The start is lower if it is this many kT below the run. Rival conformers differ by less. */
  private static final double MIN_GAP = 4;

  /** It must also be lower by this many standard errors of the held walkers' energy. */
  private static final double MIN_ERRORS = 3;

  /** The held energies below this percentile are the basin's low tail. */
  private static final int TAIL = 10;

  /** The factor by which the run's low tail may be thinner than that of the held walkers. */
  private static final double MAX_THINNING = 2;

  /** A larger relative error in the weight of the low tail means that it rests on a few visits. */
  private static final double MAX_TAIL_ERROR = 0.4;

  private final Progress progress;
  private final HeldEnergies held;
  private final double beta;

  /** The run's mean energy at the coldest β. */
  private final double sampled;

  private StartCheck(Progress progress) {
    this.progress = progress;
    held = progress.tuning().get(HeldEnergies.class);
    beta = progress.experiment().ladder().coldest();
    Estimates estimates = progress.estimates();
    sampled = estimates.mean(End.COLD.nodeOf(estimates.index().ladder()), 0).value();
  }

  /** Compares the run's energies at the coldest β with those of the walkers that were held. */
  public static Optional<Diagnostic> lostStart(Progress progress) {
    return new StartCheck(progress).diagnose();
  }

  private Optional<Diagnostic> diagnose() {
    if (!held.isKnown() || !isFarBelow() || searchHasWeighed() || runHasWeighed()) {
      return Optional.empty();
    }
    return Optional.of(
        Diagnostic.of(Code.LOST_START, Cure.STAY_IN_START)
            .with("gap", beta * (sampled - held.median()))
            .with("held", held.median())
            .with("beta", beta)
            .with("sampled", sampled));
  }

  /** The run's own error plays no part: a large one is no sign that it will find the way back. */
  private boolean isFarBelow() {
    double gap = sampled - held.warmedUp(beta, progress.experiment().model().degreesOfFreedom());
    return gap > Math.max(MIN_GAP / beta, MIN_ERRORS * held.error());
  }

  /** Whether the search knows a well as deep as the start, to which walkers jump if it matters. */
  private boolean searchHasWeighed() {
    // A well's mean energy is this far above its floor.
    double thermal = progress.experiment().model().dimension() / (2 * beta);
    return progress.jumps()
        && progress.tuning().get(Search.class).wellsAt(beta).stream()
            .anyMatch(well -> well.means()[0] - thermal < held.median());
  }

  /**
   * Whether the run has often been in the basin. Reaching its energies is not enough, because in
   * many dimensions a long run does that in the tail of a higher basin. But such a tail falls
   * steeply, whereas the lowest energies of a run that visits the basin are spread as its own are.
   */
  private boolean runHasWeighed() {
    Estimates estimates = progress.estimates();
    Mixture mixture =
        progress
            .experiment()
            .method()
            .mixture(estimates.index().ladder(), Weights.of(progress).logWeights());
    List<Bin> bins = new DensityOfStates(estimates).bins(mixture);
    List<Bin> tail = reachingBelow(held.percentile(TAIL), bins);
    // A bin that also holds the run's mean is too wide to show anything.
    if (tail.isEmpty() || top(tail) > sampled) {
      return false;
    }
    List<Bin> half = reachingBelow(held.median(), bins);
    double[] logWeights = half.stream().mapToDouble(this::logWeight).toArray();
    double logTotal = LogSums.of(logWeights);
    double fraction = 0;
    // The same visits fill neighbouring bins, so their errors add, and not their variances.
    double error = 0;
    for (Bin bin : tail) {
      double share = StrictMath.exp(logWeight(bin) - logTotal);
      fraction += share;
      error += share * bin.logStates().error();
    }
    double expected = held.fractionBelow(top(tail)) / held.fractionBelow(top(half));
    return error < MAX_TAIL_ERROR * fraction && MAX_THINNING * fraction > expected;
  }

  private static List<Bin> reachingBelow(double energy, List<Bin> bins) {
    return bins.stream().filter(bin -> bin.energy() - bin.width() / 2 <= energy).toList();
  }

  private static double top(List<Bin> bins) {
    Bin last = bins.get(bins.size() - 1);
    return last.energy() + last.width() / 2;
  }

  /** Returns the log of a bin's probability at the coldest β, up to a constant. */
  private double logWeight(Bin bin) {
    return bin.logStates().value() + StrictMath.log(bin.width()) - beta * bin.energy();
  }
}
