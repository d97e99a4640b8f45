package isst.simd;

import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Lanes.I32;
import static isst.simd.Lanes.INTS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * Standard normal numbers by the Box–Muller transform, in single precision. They are good to about
 * 10⁻⁶, and their tails end at 6.66 standard deviations, beyond which lies 3 × 10⁻¹¹ of the mass.
 */
public final class GaussianNoise {
  private static final int SQRT_HALF_BITS = Float.floatToRawIntBits((float) Math.sqrt(0.5));

  /** The numbers of the last draw, as a lane array. */
  public final float[] values;

  private final int[] bits;
  private final Pipeline draw;

  /** Creates a source that fills at least {@code rows} rows with noise on each draw. */
  public GaussianNoise(RandomLanes random, int rows) {
    int pairs = (rows + 1) / 2;
    bits = new int[2 * pairs * Lanes.COUNT];
    values = new float[bits.length];
    draw =
        new Pipeline(
            () -> random.fill(bits), () -> radii(bits, values), () -> rotate(bits, values));
  }

  /** Fills {@link #values} with new normal numbers. */
  public void draw() {
    draw.run();
  }

  /**
   * Writes the Box–Muller radius √(−2 log u) to each even row. The row's bits give the uniform u.
   */
  static void radii(int[] bits, float[] out) {
    for (int i = 0; i < bits.length; i += 2 * Lanes.COUNT) {
      IntVector high = I32.cast(IntVector.fromArray(INTS, bits, i)).lanewise(LSHR, 1);
      FloatVector u = F32.cast(high.convert(I2F, 0)).fma(1f / (1L << 31), 1f / (1L << 32));
      // u = 2^k (1 + f), with 1 + f between √½ and √2.
      IntVector offset = I32.cast(u.reinterpretAsInts()).sub(SQRT_HALF_BITS);
      FloatVector k = F32.cast(offset.lanewise(ASHR, 23).convert(I2F, 0));
      FloatVector f =
          F32.cast(offset.and((1 << 23) - 1).add(SQRT_HALF_BITS).reinterpretAsFloats()).sub(1);
      FloatVector p = f.fma(0.20263536f, -0.3246745f);
      p = p.fma(f, broadcast(FLOATS, 0.344949f));
      p = p.fma(f, broadcast(FLOATS, -0.39797252f));
      p = p.fma(f, broadcast(FLOATS, 0.49940094f));
      p = p.fma(f, broadcast(FLOATS, -0.6667022f));
      p = p.fma(f, broadcast(FLOATS, 1.0000073f));
      p = p.fma(f, broadcast(FLOATS, -1.9999999f));
      p.fma(f, k.mul(-1.3862944f)).sqrt().intoArray(out, i);
    }
  }

  /**
   * Completes the Box–Muller transform for each pair of rows. The even row holds the radius r, and
   * the odd row's bits give the angle θ. The two rows receive r cos θ and r sin θ.
   */
  static void rotate(int[] bits, float[] out) {
    for (int i = 0; i < bits.length; i += 2 * Lanes.COUNT) {
      // The angle is πt, for t in [−½, ½]. The lowest bit picks the half of the circle.
      IntVector angle = I32.cast(IntVector.fromArray(INTS, bits, i + Lanes.COUNT));
      FloatVector t = F32.cast(angle.convert(I2F, 0)).mul(1f / (1L << 32));
      IntVector size = I32.cast(F32.cast(fromArray(FLOATS, out, i)).reinterpretAsInts());
      FloatVector radius =
          F32.cast(size.lanewise(XOR, angle.lanewise(LSHL, 31)).reinterpretAsFloats());
      FloatVector t2 = t.mul(t);
      FloatVector sine = t2.fma(0.07765766f, -0.5982913f);
      sine = sine.fma(t2, broadcast(FLOATS, 2.5500774f));
      sine = sine.fma(t2, broadcast(FLOATS, -5.1677103f));
      sine = sine.fma(t2, broadcast(FLOATS, 3.1415927f));
      FloatVector cosine = t2.fma(0.2196896f, -1.3318765f);
      cosine = cosine.fma(t2, broadcast(FLOATS, 4.058411f));
      cosine = cosine.fma(t2, broadcast(FLOATS, -4.934793f));
      cosine = cosine.fma(t2, broadcast(FLOATS, 0.99999994f));
      radius.mul(cosine).intoArray(out, i);
      radius.mul(t).mul(sine).intoArray(out, i + Lanes.COUNT);
    }
  }
}
