package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.H32;
import static isst.simd.Lanes.HALF;
import static isst.simd.Lanes.HALF_FLOATS;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/**
 * Converts lane arrays of 3D points between double and single precision. Points are subtracted
 * before they are rounded, so a short vector stays accurate however far it is from the origin.
 */
public final class Points {
  /** The number of array elements in one point: a row each for x, y and z. */
  public static final int POINT = 3 * COUNT;

  /** The offset of the y row within a point. */
  public static final int Y = COUNT;

  /** The offset of the z row within a point. */
  public static final int Z = 2 * COUNT;

  private Points() {}

  /** Writes, as point k of {@code out}, the vector from point {@code from[k]} to {@code to[k]}. */
  public static void differences(double[] points, int[] from, int[] to, float[] out) {
    for (int k = 0; k < from.length; k++) {
      int tail = from[k] * POINT;
      int head = to[k] * POINT;
      for (int i = 0; i < POINT; i += HALF) {
        DoubleVector difference =
            F64.cast(fromArray(DOUBLES, points, head + i))
                .sub(fromArray(DOUBLES, points, tail + i));
        H32.cast(difference.convertShape(D2F, HALF_FLOATS, 0)).intoArray(out, k * POINT + i);
      }
    }
  }

  /** Converts every float of {@code in} to a double in {@code out}. */
  public static void widen(float[] in, double[] out) {
    for (int i = 0; i < in.length; i += HALF) {
      FloatVector x = H32.cast(FloatVector.fromArray(HALF_FLOATS, in, i));
      F64.cast(x.convertShape(F2D, DOUBLES, 0)).intoArray(out, i);
    }
  }

  /** Adds a multiple of {@code in} to {@code out}. */
  public static void addScaled(float[] in, double factor, double[] out) {
    DoubleVector scale = DoubleVector.broadcast(DOUBLES, factor);
    for (int i = 0; i < in.length; i += HALF) {
      FloatVector x = H32.cast(FloatVector.fromArray(HALF_FLOATS, in, i));
      F64.cast(x.convertShape(F2D, DOUBLES, 0))
          .fma(scale, fromArray(DOUBLES, out, i))
          .intoArray(out, i);
    }
  }

  /** Adds every row to the one row of {@code total}. */
  public static void addRows(float[] rows, double[] total) {
    DoubleVector low = fromArray(DOUBLES, total, 0);
    DoubleVector high = fromArray(DOUBLES, total, HALF);
    for (int i = 0; i < rows.length; i += COUNT) {
      FloatVector nextLow = H32.cast(FloatVector.fromArray(HALF_FLOATS, rows, i));
      FloatVector nextHigh = H32.cast(FloatVector.fromArray(HALF_FLOATS, rows, i + HALF));
      low = F64.cast(low).add(nextLow.convertShape(F2D, DOUBLES, 0));
      high = F64.cast(high).add(nextHigh.convertShape(F2D, DOUBLES, 0));
    }
    F64.cast(low).intoArray(total, 0);
    F64.cast(high).intoArray(total, HALF);
  }
}
