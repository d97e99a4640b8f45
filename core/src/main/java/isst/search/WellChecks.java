package isst.search;

import isst.checks.Disagreement;
import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.diagnostics.Scope;
import isst.estimate.DensityOfStates;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import isst.fitting.LogSums;
import isst.fitting.Well;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Compares a run with the wells that the search has found, for signs of a missed mode. */
public record WellChecks(Progress progress) {
  /** A well with a smaller fraction of Z is not worth a warning, as its mass is only rough. */
  private static final double MIN_FRACTION = 0.02;

  /**
   * A missed well is another phase of matter if its energy is this many kT below the run's mean.
   */
  private static final double LATENT_HEAT = 10;

  /** A model with fewer coordinates than this has no phases of matter. */
  private static final int MIN_COORDINATES = 20;

  /**
   * A well that the run has not visited.
   *
   * @param peers all the wells at its β
   * @param target the reported β at which it was judged, which is also the well's
   * @param observable a column in which the well is far from all that the run saw
   * @param fraction its estimated fraction of Z
   */
  private record Missed(
      Well well, List<Well> peers, int target, String observable, double fraction) {}

  /** Checks that walkers have visited the wells that matter, in at least one labelling. */
  public Optional<Diagnostic> missedWell(Cure... cures) {
    Set<Integer> labelled = new TreeSet<>();
    List<Missed> others = new ArrayList<>();
    for (Missed missed : missedWells().toList()) {
      List<Integer> traded = tradedWithVisitedCopy(missed);
      labelled.addAll(traded);
      if (traded.isEmpty()) {
        others.add(missed);
      }
    }
    return others.stream()
        .findFirst()
        .map(
            missed ->
                Diagnostic.of(Code.MISSED_WELL, cures)
                    .with("observable", missed.observable)
                    .with("beta", missed.well.beta())
                    .with("percent", 100 * missed.fraction))
        .or(() -> oneLabelling(labelled));
  }

  private List<Integer> tradedWithVisitedCopy(Missed missed) {
    Disagreement disagreement = new Disagreement(progress);
    return missed.peers.stream()
        .filter(peer -> !Relabelling.between(missed.well, peer).isEmpty())
        .filter(
            copy ->
                disagreement
                    .column(missed.target, copy.means(), (column, shift) -> shift * shift)
                    .isEmpty())
        .findFirst()
        .map(visited -> Relabelling.between(missed.well, visited))
        .orElse(List.of());
  }

  private Optional<Diagnostic> oneLabelling(Set<Integer> columns) {
    List<String> all = Experiment.columnNamesOf(progress.experiment().model());
    List<String> names = columns.stream().map(all::get).toList();
    return names.stream()
        .findFirst()
        .map(
            first ->
                Diagnostic.of(Code.ONE_LABELLING, Cure.IGNORE_LABELS)
                    .with("observable", first)
                    .on(Scope.union(names.stream().map(Scope::averagesOf)))
                    .asNote());
  }

  /** Whether a column changes between the heaviest well and some relabelled copy of it. */
  public boolean dependsOnLabels(int column) {
    List<Well> wells = progress.tuning().get(Search.class).coldWells(progress.tuning());
    return wells.stream()
        .anyMatch(well -> Relabelling.between(wells.get(0), well).contains(column));
  }

  /** Checks that no missed well lies so far below the run as to be another phase of matter. */
  public Optional<Diagnostic> missedPhase() {
    return missedWells()
        .filter(
            missed ->
                progress.experiment().along().isEmpty() && isPhase(missed.well, missed.target))
        .reduce((hotter, colder) -> colder)
        .map(
            missed ->
                Diagnostic.of(Code.MISSED_PHASE, Cure.ALONG_ENERGY)
                    .with("beta", missed.well.beta())
                    .with("high", progress.estimates().mean(missed.target, 0).value())
                    .with("low", missed.well.means()[0]));
  }

  /** Whether a well lies so far below the run's energies as to be an ordered phase. */
  private boolean isPhase(Well well, int target) {
    double depth = progress.estimates().mean(target, 0).value() - well.means()[0];
    return well.shape().dimension() >= MIN_COORDINATES && well.beta() * depth > LATENT_HEAT;
  }

  /**
   * Whether the coldest walkers reach a well's energy, and agree with it on every observable. They
   * have then weighed that phase, which Laplace's masses cannot do against a disordered one.
   */
  private boolean isReached(Well well) {
    Estimates estimates = progress.estimates();
    return new DensityOfStates(estimates).reaches(well.means()[0])
        && new Disagreement(progress)
            .column(
                estimates.index().coldest(),
                well.means(),
                (column, shift) -> column == 0 ? 0 : shift * shift / 2)
            .isEmpty();
  }

  /**
   * Returns the wells that the run has not visited. Wells are found at the ends of the ladder, and
   * are judged at the nearest reported β. The result is empty if walkers have not crossed the
   * range, because another check reports that.
   */
  private Stream<Missed> missedWells() {
    SumIndex index = progress.estimates().index();
    Search search = progress.tuning().get(Search.class);
    List<Double> searched = search.wells().stream().map(Well::beta).distinct().sorted().toList();
    List<Double> reported = Arrays.stream(index.observation().betas()).boxed().toList();
    List<Missed> missed = new ArrayList<>();
    for (double from : progress.hasCrossedRange() ? searched : List.<Double>of()) {
      // A well cannot be moved to β = 0 or from it.
      List<Double> within = reported.stream().filter(beta -> (beta > 0) == (from > 0)).toList();
      if (within.isEmpty()) {
        continue;
      }
      double to = nearest(from, within);
      // Most quenches are made at the cold end, so the hot end's wells count only near that end.
      if (nearest(to, searched) <= from) {
        List<Well> wells = search.wellsAt(from).stream().map(well -> well.at(to)).toList();
        int target = index.reported(reported.indexOf(to));
        wells.forEach(well -> missed(well, wells, target).ifPresent(missed::add));
      }
    }
    return missed.stream();
  }

  private static double nearest(double beta, List<Double> others) {
    return Collections.min(others, Comparator.comparingDouble(other -> Math.abs(other - beta)));
  }

  /** A well with a fraction f of Z, a distance d from the run's mean, adds f d² to the variance. */
  private Optional<Missed> missed(Well well, List<Well> all, int target) {
    Estimates estimates = progress.estimates();
    double logZ = LogSums.of(all.stream().mapToDouble(Well::logMass).toArray());
    List<Well> hot =
        progress.tuning().get(Search.class).wellsAt(estimates.index().ladder().betaMin());
    if (!hot.isEmpty()) {
      logZ = Math.max(logZ, hot.get(0).logMass() + estimates.logZ(target).value());
    }
    double fraction = StrictMath.exp(well.logMass() - logZ);
    return new Disagreement(progress)
        .column(target, well.means(), (column, shift) -> fraction * shift * shift)
        .filter(name -> fraction > MIN_FRACTION && !(isPhase(well, target) && isReached(well)))
        .map(name -> new Missed(well, all, target, name, fraction));
  }
}
