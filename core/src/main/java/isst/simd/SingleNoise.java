package isst.simd;

import static isst.simd.Lanes.COUNT;

import java.util.stream.IntStream;

/**
 * {@link GaussianNoise} for a single walker, in lane 0. The Box–Muller transform still uses all the
 * lanes. The numbers are exactly those that the walker would get in a full batch.
 */
public final class SingleNoise {
  /** The numbers of the last draw, in order. */
  public final float[] values;

  private final Pipeline draw;

  /** Creates a source that gives at least {@code count} numbers on each draw. */
  public SingleNoise(RandomLanes random, int count) {
    int pairs = (count + 1) / 2;
    // Box–Muller pairs each element of an even row with the same lane of the next row, so put
    // consecutive random numbers in such pairs.
    int[] indices =
        IntStream.range(0, 2 * pairs)
            .map(k -> Lanes.at(k / 2 / COUNT * 2 + k % 2, k / 2 % COUNT))
            .toArray();
    int[] bits = new int[(pairs + COUNT - 1) / COUNT * 2 * COUNT];
    float[] rows = new float[bits.length];
    values = new float[indices.length];
    draw =
        new Pipeline(
            () -> random.fillFromFirst(bits, indices),
            () -> GaussianNoise.radii(bits, rows),
            () -> GaussianNoise.rotate(bits, rows),
            () -> collect(rows, indices));
  }

  /** Fills {@link #values} with new normal numbers. */
  public void draw() {
    draw.run();
  }

  private void collect(float[] rows, int[] indices) {
    for (int k = 0; k < indices.length; k++) {
      values[k] = rows[indices[k]];
    }
  }
}
