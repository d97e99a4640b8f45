package isst.simd;

import static isst.simd.Lanes.I32;
import static isst.simd.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.util.stream.IntStream;
import jdk.incubator.vector.IntVector;

/** One xoshiro128++ generator (Blackman and Vigna) in each lane. It needs no multiplication. */
public final class RandomLanes {
  private static final int WORDS = 4;

  private final int[] state = new int[WORDS * Lanes.COUNT];

  /** Sets a lane's four words of state, which may not all be zero. */
  public void restore(int lane, int[] words) {
    for (int k = 0; k < WORDS; k++) {
      state[k * Lanes.COUNT + lane] = words[k];
    }
  }

  /** Returns a lane's state. */
  public int[] save(int lane) {
    return IntStream.range(0, WORDS).map(k -> state[k * Lanes.COUNT + lane]).toArray();
  }

  /** Fills a lane array with each lane's next outputs. */
  public void fill(int[] bits) {
    IntVector s0 = IntVector.fromArray(INTS, state, 0);
    IntVector s1 = IntVector.fromArray(INTS, state, Lanes.COUNT);
    IntVector s2 = IntVector.fromArray(INTS, state, 2 * Lanes.COUNT);
    IntVector s3 = IntVector.fromArray(INTS, state, 3 * Lanes.COUNT);
    for (int i = 0; i < bits.length; i += Lanes.COUNT) {
      IntVector sum = I32.cast(s0).add(s3);
      sum.lanewise(LSHL, 7).or(sum.lanewise(LSHR, 25)).add(s0).intoArray(bits, i);
      IntVector shifted = I32.cast(s1).lanewise(LSHL, 9);
      s2 = I32.cast(s2).lanewise(XOR, s0);
      s3 = I32.cast(s3).lanewise(XOR, s1);
      s1 = I32.cast(s1).lanewise(XOR, s2);
      s0 = I32.cast(s0).lanewise(XOR, s3);
      s2 = s2.lanewise(XOR, shifted);
      s3 = s3.lanewise(LSHL, 11).or(s3.lanewise(LSHR, 21));
    }
    I32.cast(s0).intoArray(state, 0);
    I32.cast(s1).intoArray(state, Lanes.COUNT);
    I32.cast(s2).intoArray(state, 2 * Lanes.COUNT);
    I32.cast(s3).intoArray(state, 3 * Lanes.COUNT);
  }

  /** Writes the next outputs of lane 0's generator to the given indices of {@code bits}. */
  public void fillFromFirst(int[] bits, int[] indices) {
    int s0 = state[0];
    int s1 = state[Lanes.COUNT];
    int s2 = state[2 * Lanes.COUNT];
    int s3 = state[3 * Lanes.COUNT];
    for (int index : indices) {
      bits[index] = Integer.rotateLeft(s0 + s3, 7) + s0;
      int shifted = s1 << 9;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = Integer.rotateLeft(s3, 11);
    }
    state[0] = s0;
    state[Lanes.COUNT] = s1;
    state[2 * Lanes.COUNT] = s2;
    state[3 * Lanes.COUNT] = s3;
  }

  /** Maps the high 31 bits of each output to a number between 0 and 1, both excluded. */
  public static void toUniform(int[] bits, double[] out) {
    for (int i = 0; i < bits.length; i++) {
      out[i] = ((bits[i] >>> 1) + 0.5) * 0x1p-31;
    }
  }
}
