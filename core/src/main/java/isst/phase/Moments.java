package isst.phase;

import isst.estimate.Estimates;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** The mean and variance of each column at one β. */
public record Moments(double[] means, double[] variances) implements Binary.Writable {
  /** Returns those at the coldest node, in a pass of the warm-up. */
  static Moments atColdest(Estimates estimates) {
    int target = estimates.index().reported(0);
    int columns = estimates.index().columns().size();
    return new Moments(
        IntStream.range(0, columns).mapToDouble(c -> estimates.mean(target, c).value()).toArray(),
        IntStream.range(0, columns)
            .mapToDouble(c -> estimates.variance(target, c).value())
            .toArray());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeArrays(out, List.of(means, variances));
  }

  static Moments read(ByteBuffer in, int columns) {
    List<double[]> both = Binary.readArrays(in, columns);
    return new Moments(both.get(0), both.get(1));
  }
}
