package isst.simd;

import java.util.Arrays;

/** A matrix whose rows each hold one value for every walker of a batch. Not thread-safe. */
public final class LaneArray {
  /** The values, row by row, in the layout that {@link Lanes} describes. */
  public final double[] values;

  public final int rows;

  /** Creates rows of zeros. */
  public LaneArray(int rows) {
    this(Lanes.rows(rows));
  }

  /** Wraps an existing array of lanes, without copying it. */
  public LaneArray(double[] values) {
    this.values = values;
    rows = values.length / Lanes.COUNT;
  }

  /** Returns an array in which every walker has these values. */
  public static LaneArray of(double[] shared) {
    LaneArray array = new LaneArray(shared.length);
    array.fill(shared);
    return array;
  }

  public double get(int row, int lane) {
    return values[row * Lanes.COUNT + lane];
  }

  public void set(int row, int lane, double value) {
    values[row * Lanes.COUNT + lane] = value;
  }

  /** Returns one walker's values. */
  public double[] lane(int lane) {
    double[] own = new double[rows];
    Lanes.get(values, lane, own);
    return own;
  }

  public void setLane(int lane, double[] own) {
    Lanes.set(values, lane, own);
  }

  public void fill(double value) {
    Arrays.fill(values, value);
  }

  /** Gives every walker the same values. */
  public void fill(double[] shared) {
    Arrays.setAll(values, i -> shared[i / Lanes.COUNT]);
  }

  /** Copies all of {@code source} into this array, starting at {@code firstRow}. */
  public void setRows(int firstRow, double[] source) {
    System.arraycopy(source, 0, values, firstRow * Lanes.COUNT, source.length);
  }

  /** Fills {@code target} from this array, starting at {@code firstRow}. */
  public void getRows(int firstRow, double[] target) {
    System.arraycopy(values, firstRow * Lanes.COUNT, target, 0, target.length);
  }

  /** this = a + b. */
  public void setSum(LaneArray a, LaneArray b) {
    Rows.combine(1, a.values, 1, b.values, 0, values, rows);
  }

  /** this = constant − a. */
  public void setDifference(double constant, LaneArray a) {
    Rows.combine(-1, a.values, 0, a.values, constant, values, rows);
  }

  /** this = a − row, in every row. */
  public void setDifference(LaneArray a, double[] row) {
    Rows.subtract(a.values, row, values, rows);
  }

  /** this = a × row, in every row. */
  public void setProduct(LaneArray a, double[] row) {
    Rows.multiply(a.values, row, values, rows);
  }

  /** this += constant. */
  public void add(double constant) {
    Rows.combine(1, values, 0, values, constant, values, rows);
  }
}
