package isst.ensemble;

import isst.estimate.Estimates;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;

/** The mean and variance of each column at the coldest node, in a stage of the warm-up. */
public record Coldest(double[] means, double[] variances) implements Binary.Writable {
  /** Stands for a stage that was not run. */
  static final Coldest UNKNOWN = new Coldest(new double[0], new double[0]);

  static Coldest of(Estimates estimates) {
    int target = estimates.layout().reported(0);
    int columns = estimates.layout().columns().size();
    return new Coldest(
        IntStream.range(0, columns).mapToDouble(c -> estimates.mean(target, c).value()).toArray(),
        IntStream.range(0, columns)
            .mapToDouble(c -> estimates.variance(target, c).value())
            .toArray());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, means);
    Binary.writeDoubles(out, variances);
  }

  static Coldest read(ByteBuffer in) {
    return new Coldest(Binary.readDoubles(in), Binary.readDoubles(in));
  }
}
