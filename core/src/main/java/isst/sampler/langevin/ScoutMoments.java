package isst.sampler.langevin;

import isst.experiment.Tuning;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The mean and variance of each column at the hot end, where scouts settled. Both arrays are empty
 * if no scouts were sent, or one of them diverged.
 */
public record ScoutMoments(double[] means, double[] variances) implements Tuning.State {
  public static final ScoutMoments NONE = new ScoutMoments(new double[0], new double[0]);

  boolean isKnown() {
    return means.length > 0;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, means);
    Binary.writeDoubles(out, variances);
  }

  /** Reads what {@link #write} wrote, and checks that it has {@code columns} columns or none. */
  public static ScoutMoments read(ByteBuffer in, int columns) {
    ScoutMoments read = new ScoutMoments(Binary.readDoubles(in), Binary.readDoubles(in));
    Binary.require(
        read.means.length == read.variances.length
            && (!read.isKnown() || read.means.length == columns));
    return read;
  }
}
