package isst.sampler.langevin;

import isst.experiment.Experiment;
import isst.experiment.Tuning;
import isst.input.Binary;
import isst.model.Model;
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

  @Override
  public ScoutMoments read(ByteBuffer in, Model model, int nodes) {
    int columns = Experiment.columnsOf(model).size();
    ScoutMoments read = new ScoutMoments(Binary.readDoubles(in), Binary.readDoubles(in));
    Binary.require(
        read.means.length == read.variances.length
            && (!read.isKnown() || read.means.length == columns));
    return read;
  }
}
