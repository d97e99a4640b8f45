package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.H32;
import static isst.simd.Lanes.HALF;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** Some of a batch's lanes, and kernels that change lane arrays in those alone. Not thread-safe. */
public final class LaneSet {
  /** Two values are the same up to rounding if they are this close, absolutely or relatively. */
  private static final double ROUNDING = 1e-9;

  /** By lane: 1 if it is in the set, and otherwise 0. Those of index i start at i &amp; HALF. */
  private final double[] flags = Lanes.rows(1);

  private boolean isEmpty = true;

  public void clear() {
    Arrays.fill(flags, 0);
    isEmpty = true;
  }

  public void add(int lane) {
    flags[lane] = 1;
    isEmpty = false;
  }

  public boolean contains(int lane) {
    return flags[lane] != 0;
  }

  public boolean isEmpty() {
    return isEmpty;
  }

  /** Sets out = x in these lanes. */
  public void copy(double[] x, double[] out) {
    for (int i = 0; i < out.length && !isEmpty; i += HALF) {
      F64.cast(fromArray(DOUBLES, x, i))
          .blend(fromArray(DOUBLES, out, i), F64.cast(fromArray(DOUBLES, flags, i & HALF)).eq(0))
          .intoArray(out, i);
    }
  }

  /** Sets out = x in these lanes, and out = −out in some others. */
  public void copyOrNegate(double[] x, double[] out, LaneSet negated) {
    for (int i = 0; i < out.length && !(isEmpty && negated.isEmpty); i += HALF) {
      DoubleVector signs = F64.cast(fromArray(DOUBLES, negated.flags, i & HALF)).fma(-2, 1);
      F64.cast(fromArray(DOUBLES, x, i))
          .blend(
              F64.cast(fromArray(DOUBLES, out, i)).mul(signs),
              F64.cast(fromArray(DOUBLES, flags, i & HALF)).eq(0))
          .intoArray(out, i);
    }
  }

  /** Sets x = a·x + b·y in these lanes. */
  public void mix(double a, double[] x, double b, float[] y) {
    for (int i = 0; i < x.length && !isEmpty; i += HALF) {
      DoubleVector old = F64.cast(fromArray(DOUBLES, x, i));
      FloatVector floats = H32.cast(FloatVector.fromArray(Lanes.HALF_FLOATS, y, i));
      old.mul(a)
          .add(F64.cast(floats.convertShape(F2D, DOUBLES, 0)).mul(b))
          .blend(old, F64.cast(fromArray(DOUBLES, flags, i & HALF)).eq(0))
          .intoArray(x, i);
    }
  }

  /** Makes this the set of the lanes in which two arrays differ by more than rounding. */
  public void findDifferences(double[] x, double[] y) {
    clear();
    // They are usually the same, and the JDK finds a difference at the speed of a copy.
    int first = Arrays.mismatch(x, y);
    for (int i = first; first >= 0 && i < x.length; i++) {
      if (Math.abs(x[i] - y[i]) > ROUNDING * (1 + Math.abs(x[i]))) {
        add(i % COUNT);
      }
    }
  }
}
