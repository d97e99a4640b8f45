package isst.search;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.fitting.Well;
import isst.input.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Judges from the search's own counts whether wells with real mass may still be unknown. */
public final class Thoroughness {

  /** A well is a rival of the heaviest if its log mass is within this of it. */
  private static final double RIVAL = 3;

  /**
   * The rivals must be found this often in all, or in half of all finds if that is fewer. A well
   * that is ten times as hard to find has then probably been found.
   */
  private static final int FINDS = 25;

  /**
   * The search makes at least one evaluation for this many steps of run.warm-up, summed over
   * walkers.
   */
  private static final int WARM_UP_PER_EVALUATION = 24;

  /** Among several wells, it makes this many times the draws that it takes to hit the narrowest. */
  private static final double PASSES_OVER_NARROWEST = 10;

  /**
   * The narrowest well sets the search's length only if wells hold this fraction of Z. A funnel's
   * neck has narrow ones that are empty.
   */
  private static final double RUGGED = 0.1;

  /** A search goes on to this multiple of the evaluations that it had made at its last gain. */
  private static final double STRETCH = 2;

  /** If its budget ends first, it draws a warning only below this multiple. */
  private static final double SHORTEST_STRETCH = 1.25;

  private final Experiment experiment;
  private final Search search;
  private final Hops hops;
  private final List<Well> wells;
  private final double beta;
  private final KnownMass mass;

  /** Prepares to judge the search as it is at a pass. */
  public Thoroughness(Pass pass) {
    experiment = pass.experiment();
    search = pass.tuning().get(Search.class);
    hops = pass.tuning().get(Hops.class);
    mass = KnownMass.of(pass.tuning());
    wells = mass.wells();
    beta = pass.tuning().ladder().coldest();
  }

  /** Whether the search may stop. */
  boolean isDone() {
    double warmUp = (double) experiment.warmUp() * experiment.walkers();
    double narrowest = mass.inWells() > RUGGED ? drawsToHitNarrowest() : 0;
    return isFull()
        || (doubt(STRETCH).isEmpty()
            && search.spent() >= warmUp / WARM_UP_PER_EVALUATION
            && search.spent() >= PASSES_OVER_NARROWEST * narrowest);
  }

  private double drawsToHitNarrowest() {
    return wells.size() > 2
        ? Arrays.stream(hops.marginals().orElseThrow().drawsToHit(wells)).max().orElseThrow()
        : 0;
  }

  /** Returns the doubt about a search that its budget ended too soon for its counts to tell. */
  private Optional<String> cutShort() {
    return !isDone() && countsWells() && search.spent() < drawsToHitNarrowest()
        ? Optional.of("it could not afford to look for others as narrow")
        : Optional.empty();
  }

  /** With integer coordinates the wells are too many to count, and walkers jump among them. */
  private boolean countsWells() {
    return experiment.model().integers().isEmpty();
  }

  /** Whether wells with real mass between them may have been dropped for lack of room. */
  private boolean isFull() {
    return countsWells()
        && wells.size() >= Search.capacity(experiment.model())
        && mass.fractionOf(wells.subList(wells.size() / 2, wells.size())) > KnownMass.REAL;
  }

  /** Returns a reason to think that real mass is missing, as the end of a sentence. */
  private Optional<String> doubt(double stretch) {
    // By Good and Turing's rule, the wells never found hold about as much as those found once.
    double once = mass.fractionOf(wells.stream().filter(well -> well.found() == 1).toList());
    long finds = wells.stream().mapToLong(Well::found).sum();
    long ofRivals =
        wells.stream()
            .filter(well -> well.logMass() > wells.get(0).logMass() - RIVAL)
            .mapToLong(Well::found)
            .sum();
    if (hops.made() == 0) {
      return Optional.of("it could not afford one hop");
    } else if (countsWells() && once > KnownMass.REAL && finds > 1) {
      return Optional.of(
          "those found only once hold %s%% of the probability"
              .formatted(Text.round(100 * once, 2)));
    } else if (search.spent() < stretch * hops.lastGain()) {
      return Optional.of("it was still finding heavy ones near its end");
    } else if (countsWells()
        && ofRivals < Math.min(FINDS, finds / 2)
        && mass.inWells() > KnownMass.REAL) {
      return Optional.of("the heaviest were found only %s times".formatted(ofRivals));
    }
    return Optional.empty();
  }

  /** Checks that the search ended because it was done. */
  public Optional<Diagnostic> check() {
    if (hops.marginals().isEmpty()) {
      return Optional.empty();
    } else if (isFull()) {
      return Optional.of(
          Diagnostic.of(Code.MANY_WELLS, Cure.CROSS_BY_HEAT)
              .with("wells", wells.size())
              .with("beta", beta));
    }
    return doubt(SHORTEST_STRETCH)
        .or(this::cutShort)
        .map(
            reason ->
                Diagnostic.of(Code.UNFINISHED_SEARCH, Cure.LARGER_SEARCH_BUDGET)
                    .with("evaluations", search.spent())
                    .with("wells", wells.size())
                    .with("beta", beta)
                    .with("reason", reason)
                    .with("search", 10 * Math.max(experiment.search(), 100_000)));
  }
}
