package isst.search;

import isst.fitting.Gaussian;
import isst.fitting.Well;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Matches the wells of a {@link Slice} with a large model's modes. The rest are their rivals. */
public final class Rivals {
  /** A point may belong to a mode if each free coordinate is within this many deviations of it. */
  private static final double NEAR = 5;

  /** The most random images that are drawn to list a well's symmetric copies. */
  private static final int IMAGES = 100;

  /** Rivals are heavy if together they have this fraction of the slice's mass. */
  private static final double HEAVY = 1e-3;

  /** One copy of a well. */
  private record Copy(Well well, double[] centre) {}

  private final Slice slice;
  private final SliceSearch state;
  private final List<Well> wells;
  private final List<Copy> unclaimed = new ArrayList<>();
  private final int[] finds;

  /** Each mode, the heaviest first, claims the nearest well that is left. */
  Rivals(SliceSearch state, List<Gaussian> modes) {
    this.state = state;
    slice = state.slice().orElseThrow();
    List<Well> all = state.search().wells();
    wells =
        all.stream()
            .filter(well -> well.logMass() > all.get(0).logMass() - slice.margin())
            .toList();
    wells.forEach(well -> unclaimed.addAll(copies(well, state.search())));
    finds = new int[modes.size()];
    for (int mode = 0; mode < finds.length; mode++) {
      Optional<Copy> own = nearest(modes.get(mode));
      own.ifPresent(unclaimed::remove);
      finds[mode] = own.map(copy -> (int) copy.well.found()).orElse(0);
    }
    unclaimed.removeIf(this::wasTried);
  }

  private boolean wasTried(Copy copy) {
    return state.tried().stream()
        .anyMatch(centre -> distance(centre, copy.centre, copy.well.shape().widths()) < 1);
  }

  private static List<Copy> copies(Well well, Search search) {
    List<Copy> copies = new ArrayList<>(List.of(new Copy(well, well.centre())));
    Randomness random = Randomness.fixed();
    double[] widths = well.shape().widths();
    for (int n = 0; n < IMAGES && copies.size() < well.copies(); n++) {
      double[] image = well.centre().clone();
      search.folding().unfold(image, random);
      if (copies.stream().allMatch(copy -> distance(image, copy.centre, widths) > 1)) {
        copies.add(new Copy(well, image));
      }
    }
    return copies;
  }

  private Optional<Copy> nearest(Gaussian mode) {
    double[] centre = slice.project(mode.centre());
    double[] deviations = slice.project(mode.deviations());
    return unclaimed.stream()
        .filter(copy -> distance(copy.centre, centre, deviations) < NEAR)
        .min(Comparator.comparingDouble(copy -> distance(copy.centre, centre, deviations)));
  }

  /** Whether the draw through which a slice passes belongs to a mode. */
  static boolean passesThrough(Slice slice, Gaussian mode) {
    return distance(
            slice.project(slice.through()),
            slice.project(mode.centre()),
            slice.project(mode.deviations()))
        < NEAR;
  }

  /** Returns the largest difference in any coordinate, in units of its own length. */
  private static double distance(double[] a, double[] b, double[] lengths) {
    return IntStream.range(0, a.length)
        .mapToDouble(k -> Math.abs(a[k] - b[k]) / lengths[k])
        .max()
        .orElseThrow();
  }

  /**
   * For each mode, how many quenches ended in its well. Quenches say nothing of the held
   * coordinates, so they count only if the slice explains why the starts disagree: it has several
   * wells, and they do not differ in one of many like coordinates.
   */
  public int[] finds() {
    boolean hasSeveral =
        state.slices() > 1
            || wells.size() > 1
            || wells.stream().anyMatch(well -> well.copies() > 1);
    return hasSeveral && !differAmongMany() ? finds.clone() : new int[finds.length];
  }

  private boolean differAmongMany() {
    double[] own = slice.project(slice.through());
    double[] widths = slice.project(slice.widths());
    return wells.stream()
        .flatMap(well -> copies(well, state.search()).stream())
        .anyMatch(
            copy ->
                Arrays.stream(slice.amongMany())
                    .anyMatch(k -> Math.abs(copy.centre[k] - own[k]) > 2 * NEAR * widths[k]));
  }

  /** Whether the rivals that have not been tried could change a result. */
  public boolean areHeavy() {
    double logTotal = Well.logMassOf(wells);
    return unclaimed.stream()
            .mapToDouble(
                copy -> StrictMath.exp(copy.well.logMass() - logTotal) / copy.well.copies())
            .sum()
        > HEAVY;
  }

  /**
   * Returns a rough Gaussian, in all the coordinates, for each untried rival. The heaviest come
   * first.
   */
  public Stream<Gaussian> gaussians() {
    return unclaimed.stream()
        .map(
            copy ->
                Gaussian.of(
                    slice.embed(copy.centre, slice.through()),
                    slice.embed(copy.well.shape().widths(), slice.widths())));
  }
}
