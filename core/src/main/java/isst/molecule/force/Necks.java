package isst.molecule.force;

import static java.nio.charset.StandardCharsets.UTF_8;

import isst.input.InputFiles;
import java.util.Arrays;

/**
 * GBn2's descreening by the neck between two atoms, which is too narrow for water. It depends on
 * their intrinsic radii, through the table of Mongan and others (2007).
 */
public final class Necks {
  /** The table's range of radii, in nm. */
  static final double SMALLEST_RADIUS = 0.1;

  static final double LARGEST_RADIUS = 0.2;

  /**
   * The coefficients in a neck's integral, height / (1 + QUADRATIC x² + SEXTIC x⁶), where x is the
   * distance from its peak. They are in nm⁻² and nm⁻⁶.
   */
  public static final double QUADRATIC = 100;

  public static final double SEXTIC = 3e5;

  /** Atoms have no neck if the gap between their spheres is wider than this, in nm. */
  public static final double WIDEST_GAP = 0.68;

  private static final double SCALE = 0.826836;
  private static final int SIDE = 21;
  private static final int PEAK = 2;
  private static final int HEIGHT = 3;

  /** For each atom, the index of its radius among the system's distinct radii. */
  private final int[] sizes;

  private final Neck[][] bySize;

  /**
   * One atom's descreening by its neck with another.
   *
   * @param peak the distance at which the descreening is greatest
   * @param reach the distance beyond which the descreening is zero
   */
  public record Neck(double height, double peak, double reach) {
    double integral(double r) {
      return r > reach ? 0 : height / fall(r - peak);
    }

    double slope(double r) {
      double x = r - peak;
      return -integral(r) / fall(x) * x * (2 * QUADRATIC + 6 * SEXTIC * (x * x) * (x * x));
    }

    private static double fall(double x) {
      return 1 + x * x * (QUADRATIC + SEXTIC * (x * x) * (x * x));
    }
  }

  Necks(double[] radii) {
    double[] distinct = Arrays.stream(radii).distinct().sorted().toArray();
    sizes = Arrays.stream(radii).mapToInt(r -> Arrays.binarySearch(distinct, r)).toArray();
    double[][] table = readTable();
    bySize =
        Arrays.stream(distinct)
            .mapToObj(
                own ->
                    Arrays.stream(distinct)
                        .mapToObj(other -> neck(table, own, other))
                        .toArray(Neck[]::new))
            .toArray(Neck[][]::new);
  }

  /** The descreening of an atom by its neck with a neighbour. */
  public Neck of(int atom, int neighbour) {
    return bySize[sizes[atom]][sizes[neighbour]];
  }

  private static Neck neck(double[][] table, double own, double other) {
    return new Neck(
        SCALE * interpolate(table, HEIGHT, own, other),
        interpolate(table, PEAK, own, other),
        own + other + WIDEST_GAP);
  }

  /** Interpolates one column of the table bilinearly in the two radii. */
  private static double interpolate(double[][] table, int column, double own, double other) {
    double x = gridIndex(own);
    double y = gridIndex(other);
    int a = Math.min((int) x, SIDE - 2);
    int b = Math.min((int) y, SIDE - 2);
    int corner = SIDE * b + a;
    double low = between(table[corner][column], table[corner + 1][column], x - a);
    double high = between(table[corner + SIDE][column], table[corner + SIDE + 1][column], x - a);
    return between(low, high, y - b);
  }

  private static double gridIndex(double radius) {
    return (radius - SMALLEST_RADIUS) / (LARGEST_RADIUS - SMALLEST_RADIUS) * (SIDE - 1);
  }

  private static double between(double from, double to, double share) {
    return from + share * (to - from);
  }

  private static double[][] readTable() {
    return new String(InputFiles.resource(Necks.class, "necks.csv"), UTF_8)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }
}
