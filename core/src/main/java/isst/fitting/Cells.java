package isst.fitting;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cuts space into boxes with one well in each, as a k-d tree. Finding a point's box among n takes
 * about log n comparisons.
 */
public final class Cells {
  private sealed interface Node {}

  private record Leaf(int well) implements Node {}

  private record Cut(int coordinate, double at, Node below, Node above) implements Node {}

  private final List<StudentT> shapes;
  private final double[][] widths;
  private final Node root;

  /** Makes the boxes of at least one well. */
  public Cells(List<StudentT> shapes) {
    this.shapes = shapes;
    widths = shapes.stream().map(StudentT::deviations).toArray(double[][]::new);
    root = split(IntStream.range(0, shapes.size()).boxed().toList());
  }

  /** Returns the index of the well in whose box a point lies. */
  public int indexOf(double[] x) {
    Node node = root;
    while (node instanceof Cut cut) {
      node = x[cut.coordinate] < cut.at ? cut.below : cut.above;
    }
    return ((Leaf) node).well;
  }

  /**
   * Cuts where neighbours are the most widths apart. Only the middle half is considered, which
   * keeps the tree shallow.
   */
  private Node split(List<Integer> wells) {
    int n = wells.size();
    if (n == 1) {
      return new Leaf(wells.get(0));
    }
    int coordinate = 0;
    int place = n / 2;
    double widest = 0;
    for (int k = 0; k < widths[0].length; k++) {
      List<Integer> sorted = sorted(wells, k);
      for (int i = Math.max(1, n / 4); i <= n - Math.max(1, n / 4); i++) {
        double gap = gap(sorted.get(i - 1), sorted.get(i), k);
        if (gap > widest) {
          widest = gap;
          coordinate = k;
          place = i;
        }
      }
    }
    List<Integer> sorted = sorted(wells, coordinate);
    int last = sorted.get(place - 1);
    return new Cut(
        coordinate,
        centre(last, coordinate) + widest * widths[last][coordinate],
        split(sorted.subList(0, place)),
        split(sorted.subList(place, n)));
  }

  private List<Integer> sorted(List<Integer> wells, int k) {
    return wells.stream().sorted(Comparator.comparingDouble(well -> centre(well, k))).toList();
  }

  /** Returns how many of its own widths each of two wells can reach before they meet. */
  private double gap(int lower, int upper, int k) {
    return (centre(upper, k) - centre(lower, k)) / (widths[lower][k] + widths[upper][k]);
  }

  private double centre(int well, int k) {
    return shapes.get(well).centre()[k];
  }
}
