package isst.experiment;

import isst.ensemble.Tally;
import isst.estimate.SumIndex;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The values about which the moments of a model's {@link Model#elements} are taken, so that a
 * narrow peak far from zero keeps its variance. The warm-up does not average them. It takes them
 * from the sample with the most weight at the cold end, among the last few of each pass.
 */
public record ElementCentre(double[] values) implements Tuning.State {
  private static final String CANDIDATE = "centre of the elements";
  private static final int LAST_OBSERVATIONS = 4;

  /** Whether the samples at a step of a pass are candidates. */
  public static boolean isSoughtAt(Pass pass, SumIndex index, long step) {
    return !pass.isProduction()
        && pass.experiment().observation().elements().isPresent()
        && pass.steps() - step < LAST_OBSERVATIONS * index.observation().every();
  }

  /** Offers a walker's elements. The tally keeps the point whose first number is the largest. */
  public static void offer(Tally tally, double beta, double[] sample, double[] elements) {
    double logWeight = -beta * sample[SumIndex.ENERGY] - sample[SumIndex.LOG_MIXTURE];
    if (Double.isFinite(logWeight) && sample[SumIndex.ENERGY] < Model.FORBIDDEN) {
      tally
          .points(CANDIDATE)
          .put(
              0,
              DoubleStream.concat(DoubleStream.of(logWeight), Arrays.stream(elements)).toArray());
    }
  }

  @Override
  public Tuning.State after(Tally tally) {
    return tally.findPoints(CANDIDATE).points().stream()
        .findFirst()
        .map(
            best -> new ElementCentre(Tally.finiteOrZero(Arrays.copyOfRange(best, 1, best.length))))
        .orElse(this);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, values);
  }

  @Override
  public Tuning.State read(ByteBuffer in, Model model, int nodes) {
    double[] stored = Binary.readDoubles(in);
    Binary.require(stored.length == values.length);
    return new ElementCentre(stored);
  }
}
