package isst.density;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The edges of the windows along one observable, and the quadratic B-splines on them.
 *
 * <p>Unless the windows go round a circle, some extra intervals, called <em>guards</em>, lie beyond
 * each end. A restraining wall keeps walkers from going far into the guards. Their weights are
 * learned too, so that a basin just outside the range does not become a trap. Windows and guards
 * are both <em>intervals</em>. A <em>place</em> is a position measured in intervals from the first
 * edge: 2.5 is the middle of the third.
 *
 * @param period a full turn, or infinity if the observable is not periodic
 * @param guards the number of guard intervals at each end
 */
public record Knots(double[] edges, double period, int guards) implements Binary.Writable {
  /** The number of splines that are nonzero in any one interval. */
  public static final int ORDER = 3;

  /** The default number of guard intervals at each end of a range. */
  public static final int GUARDS = 2;

  /** The maximum number of guard intervals at each end. More guards make the wall less steep. */
  public static final int MAX_GUARDS = 6;

  /** Returns equal windows over a range. */
  public static Knots over(double low, double high, int windows, double period) {
    return over(low, high, windows, period, GUARDS);
  }

  /** Returns equal windows over a range, with {@code guards} guard intervals at each end. */
  public static Knots over(double low, double high, int windows, double period, int guards) {
    return new Knots(evenEdges(low, high, windows, guards), period, guards);
  }

  /** Returns equal windows round a circle. */
  public static Knots round(double low, double period, int windows) {
    return new Knots(evenEdges(low, low + period, windows, 0), period, 0);
  }

  private static double[] evenEdges(double low, double high, int windows, int guards) {
    return IntStream.rangeClosed(-guards, windows + guards)
        .mapToDouble(j -> j == windows ? high : low + (high - low) * j / windows)
        .toArray();
  }

  public int intervals() {
    return edges.length - 1;
  }

  public int windows() {
    return intervals() - 2 * guards;
  }

  public double low() {
    return edges[guards];
  }

  public double high() {
    return edges[intervals() - guards];
  }

  /** Whether the windows go all the way round a circle. */
  public boolean isClosed() {
    return guards == 0;
  }

  /** The number of splines. */
  public int splines() {
    return isClosed() ? intervals() : intervals() + ORDER - 1;
  }

  /**
   * Returns a value's position in intervals from the first edge, extrapolating beyond the guards.
   */
  double placeOf(double value) {
    double middle = (low() + high()) / 2;
    double near = Double.isInfinite(period) ? value : middle + shortest(value - middle);
    int found = Arrays.binarySearch(edges, near);
    int interval = clamp(found >= 0 ? found : -found - 2);
    return interval + (near - edges[interval]) / width(interval);
  }

  /** Whether a value is in a window or a guard. */
  public boolean holds(double value) {
    double place = placeOf(value);
    return isClosed() || (place >= 0 && place <= intervals());
  }

  /** Returns a difference of two values, wrapped to within half a period if there is one. */
  double shortest(double difference) {
    return Double.isInfinite(period)
        ? difference
        : difference - period * Math.rint(difference / period);
  }

  /** Returns the observable's value at a position given in intervals from the first edge. */
  public double valueAt(double place) {
    int interval = intervalAt(place);
    return edges[interval] + (place - interval) * width(interval);
  }

  /** Returns the interval that holds a place, or is nearest to it. */
  public int intervalAt(double place) {
    return clamp((int) place);
  }

  /**
   * Returns how far a place is outside the windows, in {@link #wallUnit}s. It is negative below
   * them.
   */
  double beyond(double place) {
    return (place - Math.max(guards, Math.min(intervals() - guards, place))) / wallUnit();
  }

  /** The wall's length scale, in intervals: half the number of guards. */
  double wallUnit() {
    return isClosed() ? 1 : guards / 2.0;
  }

  private int clamp(int interval) {
    return Math.max(0, Math.min(intervals() - 1, interval));
  }

  /**
   * Returns an interval's width. An index out of range wraps on a circle, and is otherwise clamped.
   */
  double width(int interval) {
    int j = isClosed() ? Math.floorMod(interval, intervals()) : clamp(interval);
    return edges[j + 1] - edges[j];
  }

  /**
   * Writes the splines that are nonzero at a place, and their slopes per unit of the observable.
   * Beyond the guards the splines are extrapolated linearly.
   *
   * @return the index of the first spline written. On a circle the later indices may wrap to 0.
   */
  int splinesAt(double place, double[] values, double[] slopes) {
    int interval = intervalAt(place);
    double t = Math.max(0, Math.min(1, place - interval));
    double past = place - interval - t;
    double width = width(interval);
    double falling = width / (width(interval - 1) + width);
    double rising = width / (width + width(interval + 1));
    values[0] = falling * (1 - t) * (1 - t - 2 * past);
    values[2] = rising * t * (t + 2 * past);
    values[1] = 1 - values[0] - values[2];
    slopes[0] = -2 * falling * (1 - t) / width;
    slopes[2] = 2 * rising * t / width;
    slopes[1] = -slopes[0] - slopes[2];
    return interval;
  }

  /**
   * Returns these knots with a new one in the middle of {@code interval}, which must be a window.
   */
  Knots split(int interval) {
    double[] more = Arrays.copyOf(edges, edges.length + 1);
    more[edges.length] = valueAt(interval + 0.5);
    Arrays.sort(more);
    return new Knots(more, period, guards);
  }

  /**
   * Returns the coefficients of the same curve after {@code interval} is split, by Boehm's knot
   * insertion. The windows must not go round a circle.
   */
  double[] split(int interval, double[] coefficients) {
    double[] finer = new double[coefficients.length + 1];
    Arrays.setAll(finer, j -> coefficients[j <= interval ? j : j - 1]);
    double width = width(interval);
    double middle = coefficients[interval + 1];
    double early = width / 2 / (width(interval - 1) + width);
    double late = width / 2 / (width + width(interval + 1));
    finer[interval + 1] = middle + early * (coefficients[interval] - middle);
    finer[interval + 2] = middle + late * (coefficients[interval + 2] - middle);
    return finer;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, edges);
    out.writeDouble(period);
    out.writeInt(guards);
  }

  /** Reads what {@link #write} wrote. */
  public static Knots read(ByteBuffer in) {
    Knots knots =
        new Knots(Binary.readDoubles(in), in.getDouble(), Binary.count(in.getInt(), MAX_GUARDS));
    Binary.require(knots.windows() >= ORDER);
    return knots;
  }
}
