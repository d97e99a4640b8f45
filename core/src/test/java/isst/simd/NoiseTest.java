package isst.simd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.ensemble.WalkerSeed;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.rng.core.source32.XoShiRo128PlusPlus;
import org.junit.jupiter.api.Test;

class NoiseTest {
  private static int[] stateOf(long seed, int walker) {
    return new WalkerSeed(seed, walker).laneState();
  }

  private static RandomLanes lanes(long seed) {
    RandomLanes random = new RandomLanes();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      random.restore(lane, stateOf(seed, lane));
    }
    return random;
  }

  @Property(seed = "1", tries = 20)
  void eachLaneIsTheGeneratorOfCommonsRng(@ForAll long seed) {
    RandomLanes random = lanes(seed);
    int[] skipped = new int[3 * Lanes.COUNT];
    int[] bits = new int[5 * Lanes.COUNT];
    random.fill(skipped);
    random.fill(bits);
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      XoShiRo128PlusPlus oracle = new XoShiRo128PlusPlus(stateOf(seed, lane));
      oracle.ints(3).sum();
      for (int i = lane; i < bits.length; i += Lanes.COUNT) {
        assertThat(bits[i]).isEqualTo(oracle.nextInt());
      }
    }
  }

  @Test
  void theTransformIsBoxMullerOutToTheFurthestTail() {
    Random random = new Random(1);
    int[] bits = new int[2 * Lanes.COUNT];
    float[] normals = new float[bits.length];
    for (int trial = 0; trial < 3_300; trial++) {
      // The shift makes every size of u as likely, down to the smallest.
      Arrays.fill(bits, 0, Lanes.COUNT, (int) ((random.nextInt() & 0xffffffffL) >>> (trial % 33)));
      Arrays.fill(bits, Lanes.COUNT, bits.length, random.nextInt());
      GaussianNoise.radii(bits, normals);
      GaussianNoise.rotate(bits, normals);
      double radius = Math.sqrt(-2 * Math.log(((bits[0] >>> 1) + 0.5) / 0x1p31));
      double angle = Math.PI * (bits[Lanes.COUNT] / 0x1p32 + (bits[Lanes.COUNT] & 1));
      assertThat((double) normals[0]).isCloseTo(radius * Math.cos(angle), within(3e-6));
      assertThat((double) normals[Lanes.COUNT]).isCloseTo(radius * Math.sin(angle), within(3e-6));
    }
  }

  @Test
  void tailsAndCorrelationsAreThoseOfIndependentNormals() {
    int rows = 64;
    GaussianNoise noise = new GaussianNoise(lanes(7), rows);
    int[] offsets = {1, Lanes.COUNT, 2 * Lanes.COUNT};
    double[] products = new double[offsets.length];
    double[] squareProducts = new double[offsets.length];
    long[] beyond = new long[6];
    double squares = 0;
    long count = 0;
    while (count < 50_000_000) {
      noise.draw();
      float[] x = noise.values;
      for (int i = 0; i < x.length; i++, count++) {
        beyond[(int) Math.min(5, Math.abs(x[i]))]++;
        squares += x[i] * x[i];
        for (int k = 0; k < offsets.length; k++) {
          double other = x[(i + offsets[k]) & (x.length - 1)];
          products[k] += x[i] * other;
          squareProducts[k] += (x[i] * x[i] - 1) * (other * other - 1);
        }
      }
    }
    double error = 1 / Math.sqrt(count);
    assertThat(squares / count).isCloseTo(1, within(4 * Math.sqrt(2) * error));
    for (int k = 0; k < offsets.length; k++) {
      assertThat(products[k] / count).isCloseTo(0, within(4 * error));
      assertThat(squareProducts[k] / count).isCloseTo(0, within(4 * 2 * error));
    }
    NormalDistribution normal = new NormalDistribution();
    for (int sigma = 0; sigma < beyond.length; sigma++) {
      double expected = 2 * count * normal.probability(sigma, sigma == 5 ? 40 : sigma + 1);
      assertThat((double) beyond[sigma]).isCloseTo(expected, within(4 * Math.sqrt(expected)));
    }
  }
}
