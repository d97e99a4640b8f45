package isst.search;

import isst.fitting.Exchange;
import isst.fitting.Folding;
import isst.fitting.Matrices;
import isst.fitting.Mirror;
import isst.fitting.Symmetry;
import isst.fitting.Well;
import isst.model.Model;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the symmetries that make copies of a well: changes of sign, exchanges of labels, and an
 * exchange of two labels together with a sign, as when a mixture's weight w becomes 1 − w.
 */
final class Symmetries {
  private static final int[] NONE = {};

  /**
   * Of up to this many arrays of one length, every subset is tried as the one that labels share.
   */
  private static final int MAX_ARRAYS_FOR_SUBSETS = 7;

  /** More labels than this are folded only if no two of them are alike in the well. */
  private static final int MAX_ALIKE_LABELS = 4;

  /** Pairs of signs are tried in up to this many dimensions. */
  private static final int MAX_DIMENSION_FOR_PAIRS = 30;

  /** The number of random images with which a folding is checked. */
  private static final int IMAGES = 32;

  private final Families families;
  private final double[] periods;
  private final SymmetryProbe probe;
  private final Well original;
  private Folding folding = Folding.NONE;

  /** The well, folded by the symmetries found so far. */
  private Well well;

  private Symmetries(Model model, Well well, SymmetryProbe probe) {
    this.probe = probe;
    this.well = well;
    original = well;
    families = new Families(model);
    periods = Search.periodsOf(model);
  }

  /**
   * Returns the folding with the most copies. A change of sign that only reorders a well's labels
   * hides their exchange if it is folded first, so both orders are tried.
   */
  static Folding find(Model model, Well well, SymmetryProbe probe) {
    Folding signsFirst = new Symmetries(model, well, probe).withSigns().withLabels().folding;
    return signsFirst.symmetries().isEmpty()
        ? signsFirst
        : signsFirst.orLarger(new Symmetries(model, well, probe).withLabels().withSigns().folding);
  }

  private Symmetries withSigns() {
    signChanges().forEach(negated -> tryMirror(NONE, negated));
    return this;
  }

  private Symmetries withLabels() {
    List<List<int[]>> labelled =
        Stream.concat(
                families.byLength().stream().flatMap(Symmetries::subsets),
                Stream.of(List.of(families.scalars())))
            .toList();
    labelled.forEach(this::tryExchanges);
    for (List<int[]> arrays : labelled) {
      for (int k = 0; arrays.get(0).length == 2 && k < periods.length; k++) {
        tryMirror(pairs(arrays, 0, 1), new int[] {k});
      }
    }
    return this;
  }

  /**
   * Returns the sets of coordinates whose signs might change together, the smallest kinds first.
   */
  private Stream<int[]> signChanges() {
    int d = periods.length;
    List<int[]> singles = IntStream.range(0, d).mapToObj(k -> new int[] {k}).toList();
    List<int[]> arrays = families.arrays();
    Stream<int[]> labels =
        families.byLength().stream()
            .flatMap(
                peers -> IntStream.range(0, peers.get(0).length).mapToObj(i -> label(peers, i)));
    List<int[]> paired = new ArrayList<>(arrays);
    paired.addAll(d <= MAX_DIMENSION_FOR_PAIRS ? singles : List.of());
    Stream<int[]> twos =
        IntStream.range(0, paired.size())
            .boxed()
            .flatMap(i -> paired.subList(0, i).stream().map(other -> union(other, paired.get(i))));
    return Stream.of(
            singles.stream(),
            labels,
            arrays.stream(),
            Stream.of(IntStream.range(0, d).toArray()),
            twos)
        .flatMap(sets -> sets);
  }

  private static int[] union(int[] some, int[] others) {
    return IntStream.concat(Arrays.stream(some), Arrays.stream(others)).distinct().toArray();
  }

  /** Returns subsets of the arrays of one length, the largest first. */
  private static Stream<List<int[]>> subsets(List<int[]> arrays) {
    if (arrays.size() > MAX_ARRAYS_FOR_SUBSETS) {
      return Stream.of(arrays);
    }
    return IntStream.range(1, 1 << arrays.size())
        .mapToObj(
            mask ->
                IntStream.range(0, arrays.size())
                    .filter(i -> (mask >> i & 1) != 0)
                    .mapToObj(arrays::get)
                    .toList())
        .sorted(Comparator.comparingInt(subset -> -subset.size()));
  }

  private static int[] label(List<int[]> arrays, int element) {
    return arrays.stream().mapToInt(array -> array[element]).toArray();
  }

  /** Returns the pairs of coordinates that are swapped when two labels are. */
  private static int[] pairs(List<int[]> arrays, int one, int other) {
    return arrays.stream().flatMapToInt(array -> IntStream.of(array[one], array[other])).toArray();
  }

  /** Whether the well's mirror image is another well, even after folding. */
  private boolean makesACopy(Mirror mirror) {
    double[] image = folding.folded(mirror.image(well.centre()));
    return well.distanceSquared(image, periods) > Well.reachSquared(image.length);
  }

  /** A sum over an array is the better key, since exchanging labels leaves it unchanged. */
  private void tryMirror(int[] swapped, int[] negated) {
    Mirror mirror = new Mirror(swapped, negated, NONE);
    boolean overlaps = Arrays.stream(swapped).anyMatch(k -> k == negated[0]);
    if (overlaps || !makesACopy(mirror) || !probe.holdsFor(mirror)) {
      return;
    }
    double[] change = Matrices.plus(mirror.image(well.centre()), -1, well.centre());
    double[] widths = well.shape().deviations();
    ToDoubleFunction<int[]> separation =
        keys -> Math.abs(Matrices.sum(select(change, keys))) / Matrices.sum(select(widths, keys));
    Comparator<int[]> best = Comparator.comparingDouble(separation).reversed();
    List<int[]> keys = new ArrayList<>(families.arrays());
    keys.removeIf(
        array ->
            Arrays.stream(array).anyMatch(k -> change[k] == 0)
                || separation.applyAsDouble(array) < Math.sqrt(Well.reachSquared(1)));
    keys.sort(best);
    IntStream.range(0, change.length).mapToObj(k -> new int[] {k}).min(best).ifPresent(keys::add);
    keys.stream()
        .map(each -> new Mirror(swapped, negated, each))
        .filter(this::tiles)
        .findFirst()
        .ifPresent(this::adopt);
  }

  private static double[] select(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(k -> values[k]).toArray();
  }

  /**
   * Sorts the elements of some arrays into classes of exchangeable labels, and folds each class.
   */
  private void tryExchanges(List<int[]> arrays) {
    List<List<Integer>> classes = new ArrayList<>();
    for (int element = 0; element < arrays.get(0).length; element++) {
      int joining = element;
      classes.stream()
          .filter(peers -> probe.holdsFor(swap(arrays, peers.get(0), joining)))
          .findFirst()
          .ifPresentOrElse(
              peers -> peers.add(joining), () -> classes.add(new ArrayList<>(List.of(joining))));
    }
    for (List<Integer> peers : classes) {
      List<Mirror> swaps =
          peers.stream()
              .flatMap(i -> peers.stream().filter(j -> j < i).map(j -> swap(arrays, i, j)))
              .toList();
      long copying = swaps.stream().filter(this::makesACopy).count();
      if (copying > 0 && (copying == swaps.size() || peers.size() <= MAX_ALIKE_LABELS)) {
        List<int[]> keyFirst =
            arrays.stream()
                .sorted(Comparator.comparingDouble(array -> -smallestGap(array, peers)))
                .toList();
        Exchange exchange =
            new Exchange(peers.stream().map(i -> label(keyFirst, i)).toArray(int[][]::new));
        if (tiles(exchange)) {
          adopt(exchange);
        }
      }
    }
  }

  private static Mirror swap(List<int[]> arrays, int one, int other) {
    return new Mirror(pairs(arrays, one, other), NONE, NONE);
  }

  /** Returns the smallest gap, in widths of the well, between some elements of an array. */
  private double smallestGap(int[] array, List<Integer> elements) {
    double[] x = well.centre();
    double[] widths = well.shape().deviations();
    List<Integer> sorted =
        elements.stream().map(i -> array[i]).sorted(Comparator.comparingDouble(k -> x[k])).toList();
    return IntStream.range(1, sorted.size())
        .mapToDouble(
            i ->
                (x[sorted.get(i)] - x[sorted.get(i - 1)])
                    / (widths[sorted.get(i)] + widths[sorted.get(i - 1)]))
        .min()
        .orElseThrow();
  }

  /** Whether every image of the well would fold back to it, with one more symmetry. */
  private boolean tiles(Symmetry more) {
    Folding trial = folding.then(more);
    Randomness random = Randomness.fixed();
    return IntStream.range(0, IMAGES)
        .allMatch(n -> trial.unfold(trial.folded(well.centre()), random));
  }

  private void adopt(Symmetry more) {
    folding = folding.then(more);
    well = original.folded(folding);
  }
}
