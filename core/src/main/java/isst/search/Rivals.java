package isst.search;

import isst.fitting.Gaussian;
import isst.fitting.Well;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Matches the wells of a {@link Slice} with a large model's modes. The rest are their rivals. */
public final class Rivals {
  /** A point may belong to a mode if each free coordinate is within this many deviations of it. */
  private static final double NEAR = 5;

  /** So many random images of a well are sure to include all of a few. */
  private static final int IMAGES = 100;

  /** One copy of a well. */
  private record Copy(Well well, double[] centre) {}

  private final Slice slice;
  private final List<Copy> unclaimed = new ArrayList<>();
  private final int[] finds;

  /** Each mode, the heaviest first, claims the nearest well that is left. */
  Rivals(Slice slice, Search search, List<Gaussian> modes) {
    this.slice = slice;
    search.wells().stream()
        .filter(well -> well.logMass() > search.wells().get(0).logMass() - slice.margin())
        .forEach(well -> unclaimed.addAll(copies(well, search)));
    finds = new int[modes.size()];
    for (int mode = 0; mode < finds.length; mode++) {
      Optional<Copy> own = nearest(modes.get(mode));
      own.ifPresent(unclaimed::remove);
      finds[mode] = own.map(copy -> (int) copy.well.found()).orElse(0);
    }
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

  /** For each mode, how many quenches ended in its well. */
  public int[] finds() {
    return finds.clone();
  }

  /** Returns a rough Gaussian, in all the coordinates, for each rival. The heaviest come first. */
  public Stream<Gaussian> gaussians() {
    return unclaimed.stream()
        .map(
            copy ->
                Gaussian.of(
                    slice.embed(copy.centre, slice.through()),
                    slice.embed(copy.well.shape().widths(), slice.widths())));
  }
}
