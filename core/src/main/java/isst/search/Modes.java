package isst.search;

import isst.estimate.Estimate;
import isst.experiment.Progress;
import isst.fitting.Well;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lists the modes that the search has found, with the weights that the {@link Census} gives them.
 */
public final class Modes {
  /** If the wells hold less than this fraction of Z, they do not describe the density. */
  private static final double MIN_FRACTION = 0.01;

  private Modes() {}

  /** Returns the modes at the coldest reported β, the heaviest first. There may be none. */
  public static List<Mode> of(Progress progress) {
    return (FittedModes.gaussiansOf(progress.tuning()).isEmpty()
            ? ofWells(progress)
            : ofGaussians(progress))
        .sorted(Comparator.comparingDouble(mode -> -mode.weight().value()))
        .toList();
  }

  private static Stream<Mode> ofGaussians(Progress progress) {
    FittedModes modes = progress.tuning().get(FittedModes.class);
    List<Estimate> weights = Census.weights(progress, modes.centres().size());
    return IntStream.range(0, weights.size())
        .mapToObj(i -> new Mode(weights.get(i), modes.found()[i], 1, modes.centres().get(i)));
  }

  private static Stream<Mode> ofWells(Progress progress) {
    List<Well> wells = WellMap.of(progress.pass()).wells();
    KnownMass mass = KnownMass.of(progress.tuning());
    if (mass.inWells() < MIN_FRACTION || !wells.get(0).hasMinimum()) {
      return Stream.empty();
    }
    List<Estimate> weights = Census.weights(progress, wells.size());
    return IntStream.range(0, weights.size())
        .mapToObj(
            i ->
                new Mode(
                    // A mode in which no sample was counted may still have the mass of its well.
                    weights.get(i).value() > 0
                        ? weights.get(i)
                        : new Estimate(0, mass.fractionOf(List.of(wells.get(i)))),
                    wells.get(i).found(),
                    (long) wells.get(i).copies(),
                    wells.get(i).minimum()));
  }
}
