package isst.simd;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Lanes.I32;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/** Elementary functions of whole rows of floats, for arguments in a known range. */
public final class FloatMath {
  /** Adding this to a float rounds it to an integer, which is left in the low mantissa bits. */
  private static final float ROUNDER = 0x1.8p23f;

  private static final float LN2_HIGH = (float) 0.6931471805599453;
  private static final float LN2_LOW = (float) (0.6931471805599453 - LN2_HIGH);
  private static final int SQRT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));
  private static final int ROUNDER_BITS = Float.floatToRawIntBits(ROUNDER);

  private FloatMath() {}

  /**
   * Computes exp of the elements from index {@code from} up to {@code to}. They must lie within
   * ±80. The relative error is 3 × 10⁻⁷.
   */
  public static void exp(float[] in, float[] out, int from, int to) {
    for (int i = from; i < to; i += COUNT) {
      FloatVector x = F32.cast(fromArray(FLOATS, in, i));
      FloatVector rounded = x.fma(1 / LN2_HIGH, ROUNDER);
      FloatVector k = rounded.sub(ROUNDER);
      FloatVector r = k.fma(broadcast(FLOATS, -LN2_HIGH), x);
      r = k.fma(broadcast(FLOATS, -LN2_LOW), r);
      FloatVector p = r.fma(1f / 720, 1f / 120);
      p = p.fma(r, broadcast(FLOATS, 1f / 24));
      p = p.fma(r, broadcast(FLOATS, 1f / 6));
      p = p.fma(r, broadcast(FLOATS, 0.5f));
      p = p.fma(r, broadcast(FLOATS, 1f));
      p = p.fma(r, broadcast(FLOATS, 1f));
      IntVector power = I32.cast(rounded.reinterpretAsInts()).add(127).lanewise(LSHL, 23);
      p.mul(power.reinterpretAsFloats()).intoArray(out, i);
    }
  }

  /** Replaces positive normal numbers by their logarithms, to a relative 3 × 10⁻⁷. */
  public static void log(float[] values, int length) {
    for (int i = 0; i < length; i += COUNT) {
      // Write x = 2^k m, with √½ ≤ m < √2. Then log m = 2 artanh s, where s = (m − 1)/(m + 1).
      IntVector bits =
          I32.cast(F32.cast(fromArray(FLOATS, values, i)).reinterpretAsInts()).sub(SQRT_HALF_BITS);
      FloatVector k =
          F32.cast(bits.lanewise(ASHR, 23).add(ROUNDER_BITS).reinterpretAsFloats()).sub(ROUNDER);
      FloatVector m = F32.cast(bits.and((1 << 23) - 1).add(SQRT_HALF_BITS).reinterpretAsFloats());
      FloatVector s = m.sub(1f).div(m.add(1f));
      FloatVector s2 = s.mul(s);
      FloatVector p = s2.fma(2f / 9, 2f / 7);
      p = p.fma(s2, broadcast(FLOATS, 2f / 5));
      p = p.fma(s2, broadcast(FLOATS, 2f / 3));
      p = p.fma(s2, broadcast(FLOATS, 2f));
      k.fma(broadcast(FLOATS, LN2_HIGH), p.mul(s)).intoArray(values, i);
    }
  }

  /** Computes the angles in [−π, π] that have these sines and cosines, to 5 × 10⁻⁷ radians. */
  public static void angles(float[] sines, float[] cosines, float[] out) {
    for (int i = 0; i < out.length; i += COUNT) {
      // The angle's magnitude is π/2 − 2 arctan t, where t = cos / (1 + |sin|) lies in [−1, 1]. The
      // series for arctan is Abramowitz and Stegun's 4.4.49.
      FloatVector sine = F32.cast(fromArray(FLOATS, sines, i));
      FloatVector t = F32.cast(fromArray(FLOATS, cosines, i)).div(sine.abs().add(1f));
      FloatVector t2 = t.mul(t);
      FloatVector p = t2.fma((float) 0.0028662257, (float) -0.0161657367);
      p = p.fma(t2, broadcast(FLOATS, (float) 0.0429096138));
      p = p.fma(t2, broadcast(FLOATS, (float) -0.0752896400));
      p = p.fma(t2, broadcast(FLOATS, (float) 0.1065626393));
      p = p.fma(t2, broadcast(FLOATS, (float) -0.1420889944));
      p = p.fma(t2, broadcast(FLOATS, (float) 0.1999355085));
      p = p.fma(t2, broadcast(FLOATS, (float) -0.3333314528));
      FloatVector size = p.mul(t2).fma(t, t).fma(-2f, (float) (Math.PI / 2));
      size.blend(size.neg(), sine.lt(broadcast(FLOATS, 0f))).intoArray(out, i);
    }
  }
}
