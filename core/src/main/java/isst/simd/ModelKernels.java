package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.I64;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/** Kernels for the exactly solvable models. Each makes one pass over the coordinates. */
public final class ModelKernels {
  private ModelKernels() {}

  /** Writes the gradient stiffness · q of each coordinate q, and each lane's Σ stiffness · q². */
  public static void springs(
      double[] stiffness, double[] position, double[] gradient, double[] sums) {
    DoubleVector lowSum = DoubleVector.zero(DOUBLES);
    DoubleVector highSum = lowSum;
    for (int k = 0; k < stiffness.length; k++) {
      int i = k * Lanes.COUNT;
      DoubleVector low = F64.cast(fromArray(DOUBLES, position, i));
      DoubleVector high = F64.cast(fromArray(DOUBLES, position, i + Lanes.HALF));
      DoubleVector lowSlope = low.mul(stiffness[k]);
      DoubleVector highSlope = high.mul(stiffness[k]);
      lowSlope.intoArray(gradient, i);
      highSlope.intoArray(gradient, i + Lanes.HALF);
      lowSum = low.fma(lowSlope, lowSum);
      highSum = high.fma(highSlope, highSum);
    }
    F64.cast(lowSum).intoArray(sums, 0);
    F64.cast(highSum).intoArray(sums, Lanes.HALF);
  }

  /**
   * Writes the sine of each angle, and each lane's sum of cosines. Sines and cosines are accurate
   * to 3 × 10⁻¹⁰, at 60% of the cost of full precision.
   */
  public static void spins(double[] angles, double[] sines, double[] sums) {
    DoubleVector sum = DoubleVector.zero(DOUBLES);
    DoubleVector otherSum = sum;
    for (int i = 0; i < angles.length; i += Lanes.HALF) {
      // Write the angle as π (k + t), with k an integer. Its sine and cosine are those of πt, times
      // (−1)^k.
      DoubleVector halfTurns = F64.cast(fromArray(DOUBLES, angles, i)).mul(1 / Math.PI);
      DoubleVector rounded = halfTurns.add(VectorMath.ROUNDER);
      DoubleVector t = halfTurns.sub(rounded.sub(VectorMath.ROUNDER));
      LongVector sign = I64.cast(rounded.reinterpretAsLongs()).lanewise(LSHL, 63);
      DoubleVector t2 = t.mul(t);
      DoubleVector sine = t2.fma(-0.00702838640877496, 0.08205040180920084);
      sine = sine.fma(t2, broadcast(DOUBLES, -0.5992521978240782));
      sine = sine.fma(t2, broadcast(DOUBLES, 2.5501633189470785));
      sine = sine.fma(t2, broadcast(DOUBLES, -5.167712764624537));
      sine = sine.fma(t2, broadcast(DOUBLES, 3.1415926535362897));
      DoubleVector cosine = t2.fma(-0.024396324351413853, 0.23493731381706862);
      cosine = cosine.fma(t2, broadcast(DOUBLES, -1.3352120030506747));
      cosine = cosine.fma(t2, broadcast(DOUBLES, 4.058709159556338));
      cosine = cosine.fma(t2, broadcast(DOUBLES, -4.934802137078826));
      cosine = cosine.fma(t2, broadcast(DOUBLES, 0.9999999997799042));

      LongVector sineBits = I64.cast(sine.mul(t).reinterpretAsLongs()).lanewise(XOR, sign);
      LongVector cosineBits = I64.cast(cosine.reinterpretAsLongs()).lanewise(XOR, sign);
      F64.cast(sineBits.reinterpretAsDoubles()).intoArray(sines, i);
      // Iterations alternate between the two halves of a row, so swap their accumulators.
      DoubleVector added = F64.cast(sum).add(cosineBits.reinterpretAsDoubles());
      sum = otherSum;
      otherSum = added;
    }
    F64.cast(sum).intoArray(sums, 0);
    F64.cast(otherSum).intoArray(sums, Lanes.HALF);
  }
}
