package isst.spark.store;

import isst.engine.RunState;
import isst.ensemble.Walker;
import isst.experiment.Experiment;
import isst.input.Binary;
import isst.input.InputException;
import isst.model.custom.CustomModel;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The energies and observables that a user's class gave at the first few stored walkers. The jar is
 * not stored, so a resumed run compares these values to check that it has the same model.
 */
public record ModelFingerprint(double[] values) implements Binary.Writable {
  static final ModelFingerprint NONE = new ModelFingerprint(new double[0]);

  private static final int WALKERS = 4;

  /** Relative. Another JDK or processor may round a class's Math.exp differently. */
  private static final double TOLERANCE = 1e-9;

  /** Returns the fingerprint, or NONE unless the model is a deterministic user's class. */
  public static ModelFingerprint of(
      Folder folder, Experiment experiment, List<WalkerFileRange> ranges) throws IOException {
    if (ranges.isEmpty() || !(experiment.model().base() instanceof CustomModel model)) {
      return NONE;
    }
    List<double[]> positions = positions(folder, experiment, ranges);
    double[] values = model.valuesAt(positions);
    return new ModelFingerprint(values).agreesWith(model.valuesAt(positions))
        ? new ModelFingerprint(values)
        : NONE;
  }

  private static List<double[]> positions(
      Folder folder, Experiment experiment, List<WalkerFileRange> ranges) throws IOException {
    try (WalkerReader reader = new WalkerReader(folder, ranges, 0)) {
      return reader.read(Math.min(WALKERS, experiment.walkers())).stream()
          .map(Walker::position)
          .toList();
    }
  }

  /** Refuses to go on with a point whose class has changed. */
  public static void requireSameModel(Folder folder, Checkpoint.Point point) throws IOException {
    RunState state = point.state();
    if (point.fingerprint().values.length > 0
        && !state.isFinished()
        && state.experiment().model().base() instanceof CustomModel model) {
      double[] now = model.valuesAt(positions(folder, state.experiment(), point.ranges()));
      if (now.length > 0 && !point.fingerprint().agreesWith(now)) {
        throw new InputException(
            "system.class: the class gives other energies or observables at the stored walkers than"
                + " it did, so its jar has changed. Resume with the jar that the run began with,"
                + " or start a new run.");
      }
    }
  }

  /** A NaN in {@code others} stands for a point where the class was not called, so it agrees. */
  private boolean agreesWith(double[] others) {
    return values.length == others.length
        && IntStream.range(0, values.length)
            .allMatch(
                i ->
                    Double.isNaN(others[i])
                        || values[i] == others[i]
                        || Math.abs(values[i] - others[i])
                            <= TOLERANCE * (1e-3 + Math.abs(values[i])));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, values);
  }

  static ModelFingerprint read(ByteBuffer in) {
    return new ModelFingerprint(Binary.readDoubles(in));
  }
}
