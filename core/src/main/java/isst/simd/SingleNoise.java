package isst.simd;

import static isst.simd.Lanes.COUNT;

import java.util.stream.IntStream;

/**
 * The {@link GaussianNoise} of lane 0 alone, with the transform spread over all the lanes. The
 * numbers are exactly those that the lane would get in a full batch.
 */
public final class SingleNoise {
  /** The numbers of the last draw, in order. */
  public final float[] values;

  private final Pipeline draw;

  /** Creates a source of at least so many numbers a draw. */
  public SingleNoise(RandomLanes random, int count) {
    int pairs = (count + 1) / 2;
    // The transform pairs each place in an even row with the same place in the next.
    int[] places =
        IntStream.range(0, 2 * pairs)
            .map(k -> Lanes.at(k / 2 / COUNT * 2 + k % 2, k / 2 % COUNT))
            .toArray();
    int[] bits = new int[(pairs + COUNT - 1) / COUNT * 2 * COUNT];
    float[] rows = new float[bits.length];
    values = new float[places.length];
    draw =
        new Pipeline(
            () -> random.fillFromFirst(bits, places),
            () -> GaussianNoise.radii(bits, rows),
            () -> GaussianNoise.turn(bits, rows),
            () -> collect(rows, places));
  }

  /** Replaces the values. */
  public void draw() {
    draw.run();
  }

  private void collect(float[] rows, int[] places) {
    for (int k = 0; k < places.length; k++) {
      values[k] = rows[places[k]];
    }
  }
}
