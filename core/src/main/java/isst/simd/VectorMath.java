package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.I64;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/**
 * Elementary functions of the first {@code length} values of an array. The length must be a whole
 * number of vectors. Input and output may be the same array.
 *
 * <p>The polynomials are Taylor series, shortened by Chebyshev economisation.
 */
public final class VectorMath {
  /** Adding this to a double rounds it to an integer, which is left in the low mantissa bits. */
  public static final double ROUNDER = 0x1.8p52;

  static final double PI_LOW = 1.2246467991473532e-16;
  private static final double LN2_HIGH = 0.6931471805599453;
  private static final double LN2_LOW = 2.3190468138462996e-17;
  private static final long SQRT_HALF_BITS = Double.doubleToRawLongBits(Math.sqrt(0.5));
  private static final long ONE_BITS = Double.doubleToRawLongBits(1);

  private VectorMath() {}

  /** The exponential, to 2 ulp. Results under 10⁻³⁰⁷ become zero. */
  public static void exp(double[] in, double[] out, int length) {
    for (int i = 0; i < length; i += Lanes.HALF) {
      DoubleVector x = F64.cast(fromArray(DOUBLES, in, i));
      DoubleVector rounded = x.fma(1 / LN2_HIGH, ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = k.fma(broadcast(DOUBLES, -LN2_HIGH), x);
      r = k.fma(broadcast(DOUBLES, -LN2_LOW), r);
      // Compute exp x = 2^k exp r as 2^(k − 1) times 2 exp r, because k can be 1024 and 2^1024
      // overflows.
      DoubleVector p = r.fma(2 * 2.5105245845597674e-08, 2 * 2.762012275502573e-07);
      p = p.fma(r, broadcast(DOUBLES, 2 * 2.7557255330683724e-06));
      p = p.fma(r, broadcast(DOUBLES, 2 * 2.4801521223491958e-05));
      p = p.fma(r, broadcast(DOUBLES, 2 * 0.0001984126987487566));
      p = p.fma(r, broadcast(DOUBLES, 2 * 0.0013888888917260632));
      p = p.fma(r, broadcast(DOUBLES, 2 * 0.008333333333326119));
      p = p.fma(r, broadcast(DOUBLES, 2 * 0.04166666666662403));
      p = p.fma(r, broadcast(DOUBLES, 2 * 0.1666666666666667));
      p = p.fma(r, broadcast(DOUBLES, 2 * 0.5000000000000001));
      p = p.fma(r, broadcast(DOUBLES, 2));
      p = p.fma(r, broadcast(DOUBLES, 2));
      LongVector power = I64.cast(rounded.reinterpretAsLongs()).add(1022).lanewise(LSHL, 52);
      p = p.mul(power.reinterpretAsDoubles());
      p = p.blend(broadcast(DOUBLES, 0), x.lt(broadcast(DOUBLES, -707)));
      p =
          p.blend(
              broadcast(DOUBLES, Double.POSITIVE_INFINITY),
              F64.cast(broadcast(DOUBLES, 710)).lt(x));
      F64.cast(p).intoArray(out, i);
    }
  }

  /** The natural logarithm, to 2 ulp. Arguments under 2.3 × 10⁻³⁰⁸ count as zero. */
  public static void log(double[] in, double[] out, int length) {
    for (int i = 0; i < length; i += Lanes.HALF) {
      DoubleVector x = F64.cast(fromArray(DOUBLES, in, i));
      // x = 2^k (1 + f), with 1 + f between √½ and √2.
      LongVector bits = I64.cast(x.reinterpretAsLongs()).add(ONE_BITS - SQRT_HALF_BITS);
      DoubleVector k =
          F64.cast(bits.lanewise(LSHR, 52).or(0x433L << 52).reinterpretAsDoubles())
              .sub(0x1p52 + 1023);
      DoubleVector f =
          F64.cast(bits.and((1L << 52) - 1).add(SQRT_HALF_BITS).reinterpretAsDoubles()).sub(1);
      // With s = f / (2 + f), log(1 + f) = 2 artanh s = f − s (f − s² p), for a polynomial p in s².
      DoubleVector s = f.div(f.add(2));
      DoubleVector s2 = s.mul(s);
      DoubleVector p = s2.fma(0.14617681693024873, 0.15331617152084198);
      p = p.fma(s2, broadcast(DOUBLES, 0.1818289243984102));
      p = p.fma(s2, broadcast(DOUBLES, 0.22222211086412544));
      p = p.fma(s2, broadcast(DOUBLES, 0.2857142862629399));
      p = p.fma(s2, broadcast(DOUBLES, 0.3999999999989874));
      p = p.fma(s2, broadcast(DOUBLES, 0.666666666666667));
      DoubleVector small = s.fma(p.mul(s2).sub(f), k.fma(broadcast(DOUBLES, LN2_LOW), f));
      DoubleVector finite = k.fma(broadcast(DOUBLES, LN2_HIGH), small);
      DoubleVector y = x.blend(finite, x.lt(broadcast(DOUBLES, Double.POSITIVE_INFINITY)));
      y =
          y.blend(
              broadcast(DOUBLES, Double.NEGATIVE_INFINITY),
              x.lt(broadcast(DOUBLES, Double.MIN_NORMAL)));
      y = y.blend(broadcast(DOUBLES, Double.NaN), x.lt(broadcast(DOUBLES, 0)));
      F64.cast(y).intoArray(out, i);
    }
  }

  /** Sine and cosine, to 4 × 10⁻¹⁶ absolute for angles up to 10¹² radians. */
  public static void sinCos(double[] in, double[] sines, double[] cosines, int length) {
    for (int i = 0; i < length; i += Lanes.HALF) {
      DoubleVector x = F64.cast(fromArray(DOUBLES, in, i));
      // Write x = kπ + r, with k an integer. The sine and cosine are those of r, times (−1)^k.
      DoubleVector rounded = x.fma(1 / Math.PI, ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = k.fma(broadcast(DOUBLES, -Math.PI), x);
      r = k.fma(broadcast(DOUBLES, -PI_LOW), r);
      LongVector sign = I64.cast(rounded.reinterpretAsLongs()).lanewise(LSHL, 63);
      DoubleVector r2 = r.mul(r);
      // The sine is odd, so apply the sign to r now. A reinterpretation at the end of this long
      // kernel would be past the JIT's inlining budget.
      LongVector signed = I64.cast(r.reinterpretAsLongs()).lanewise(XOR, sign);
      r = F64.cast(signed.reinterpretAsDoubles());
      DoubleVector c = r2.fma(4.627661323193221e-14, -1.1464688803798147e-11);
      c = c.fma(r2, broadcast(DOUBLES, 2.0876630836970232e-09));
      c = c.fma(r2, broadcast(DOUBLES, -2.7557317766913454e-07));
      c = c.fma(r2, broadcast(DOUBLES, 2.4801587292443605e-05));
      c = c.fma(r2, broadcast(DOUBLES, -0.0013888888888860702));
      c = c.fma(r2, broadcast(DOUBLES, 0.04166666666666634));
      c = c.fma(r2, broadcast(DOUBLES, -0.5));
      c = c.fma(r2, broadcast(DOUBLES, 1));
      signed = I64.cast(c.reinterpretAsLongs()).lanewise(XOR, sign);
      F64.cast(signed.reinterpretAsDoubles()).intoArray(cosines, i);
      DoubleVector s = r2.fma(2.731436257139134e-15, -7.643969659151149e-13);
      s = s.fma(r2, broadcast(DOUBLES, 1.6058977294131312e-10));
      s = s.fma(r2, broadcast(DOUBLES, -2.505210761674331e-08));
      s = s.fma(r2, broadcast(DOUBLES, 2.7557319219161527e-06));
      s = s.fma(r2, broadcast(DOUBLES, -0.0001984126984125497));
      s = s.fma(r2, broadcast(DOUBLES, 0.008333333333333316));
      s = s.fma(r2, broadcast(DOUBLES, -0.16666666666666666));
      F64.cast(s.fma(r2.mul(r), r)).intoArray(sines, i);
    }
  }
}
