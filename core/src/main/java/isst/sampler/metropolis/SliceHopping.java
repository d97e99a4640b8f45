package isst.sampler.metropolis;

import isst.density.End;
import isst.ensemble.Walker;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Gaussian;
import isst.search.FittedModes;
import isst.search.FoundWells;
import isst.search.Hopping;
import isst.search.Rivals;
import isst.search.SearchPhase;
import isst.search.SliceSearch;
import java.util.List;
import java.util.stream.Stream;

/**
 * Looks for the rivals of a large model's heaviest mode, by a {@link SliceSearch}. If it finds any,
 * it puts walkers in them and goes back to {@link Matching}, which fits and weighs them.
 */
record SliceHopping() implements SearchPhase {
  /**
   * Rivals are tried after every so many passes, and at the end. A slice misjudges their masses,
   * and a long search through a light mode would be wasted.
   */
  private static final int PASSES_BEFORE_TRIAL = 4;

  /** After the last hops, trials go on for heavy rivals until this many have been tried. */
  private static final int MAX_TRIED = 50;

  @Override
  public String name() {
    return Hopping.NAME;
  }

  private static SliceSearch search(Pass pass) {
    return pass.tuning().get(SliceSearch.class);
  }

  @Override
  public long steps(Pass pass) {
    return search(pass).isFinished() ? 1 : SliceSearch.HOPPING.steps(search(pass).onSlice(pass));
  }

  @Override
  public int evaluationsPerStep(Pass pass) {
    return SliceSearch.HOPPING.evaluationsPerStep(search(pass).onSlice(pass));
  }

  @Override
  public FoundWells map(Pass pass, long from, long to, int first, List<Walker> walkers) {
    return search(pass).isFinished()
        ? FoundWells.none()
        : SliceSearch.HOPPING.map(search(pass).onSlice(pass), from, to, first, walkers);
  }

  @Override
  public Adaptation learn(Pass pass) {
    boolean hasHopped = !search(pass).isFinished();
    Adaptation learned = hasHopped ? search(pass).learn(pass) : Adaptation.done(pass.tuning());
    Tuning tuning = learned.tuning();
    List<Gaussian> known = EndPass.fits(tuning, End.COLD);
    SliceSearch search = tuning.get(SliceSearch.class);
    Rivals rivals = search.rivalsIn(tuning);
    boolean triesRivals =
        learned.repeats()
            ? (pass.number() + 1) % PASSES_BEFORE_TRIAL == 0
            : hasHopped || (rivals.areHeavy() && search.tried().size() < MAX_TRIED);
    int spareWalkers = Starts.count(pass.experiment()) - known.size();
    int room = Math.min(Matching.MAX_MODES - 1, spareWalkers);
    List<Gaussian> tried = rivals.gaussians().limit(triesRivals ? room : 0).toList();
    if (!tried.isEmpty()) {
      List<Gaussian> all = Stream.concat(known.stream(), tried.stream()).toList();
      return Adaptation.back(
          Starts.inRivals(tuning, known, tried)
              .with(search.trying(tried))
              .with(PathWeights.unweighed(tuning.density(), End.COLD, all)));
    } else if (learned.repeats()) {
      return learned;
    }
    Tuning counted = tuning.with(tuning.get(FittedModes.class).plus(rivals.finds()));
    return Adaptation.done(
        Paths.fitsHotEnd(pass.experiment()) ? counted : Paths.joined(pass.with(counted)));
  }
}
