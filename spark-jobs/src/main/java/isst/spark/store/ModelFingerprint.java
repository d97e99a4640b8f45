package isst.spark.store;

import isst.ensemble.Walker;
import isst.experiment.Experiment;
import isst.external.PythonModel;
import isst.input.Binary;
import isst.input.InputException;
import isst.model.Model;
import isst.model.custom.CustomModel;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * What a user's class or Python function gave at the first few stored walkers. Its jar, or the
 * packages that it imports, are not stored, so a resumed run compares these values.
 */
public record ModelFingerprint(double[] values) implements Binary.Writable {
  static final ModelFingerprint NONE = new ModelFingerprint(new double[0]);

  private static final int WALKERS = 4;

  /**
   * A user's code, and by how much its values may differ on another machine.
   *
   * @param absolute the part of that which does not grow with the value
   */
  private record Code(
      Function<List<double[]>, double[]> values,
      double relative,
      double absolute,
      String complaint) {
    static Optional<Code> of(Model model) {
      if (model.base() instanceof CustomModel own) {
        return Optional.of(
            new Code(
                own::valuesAt,
                1e-9,
                1e-12,
                "system.class: the class gives other energies or observables at the stored walkers than it did, so its jar has changed. Resume with the jar that the run began with, or start a new run."));
      }
      // A function may work in single precision, or call an adaptive solver.
      return PythonModel.within(model)
          .map(
              own ->
                  new Code(
                      own::valuesAt,
                      1e-6,
                      1e-3,
                      "system.function: the function gives other values at the stored walkers than it did, so a module or a file that it uses has changed. Restore that, or start a new run."));
    }

    /** A NaN stands for a point where the code was not called, so it agrees. */
    boolean agree(double[] a, double[] b) {
      return a.length == b.length
          && IntStream.range(0, a.length)
              .allMatch(
                  i ->
                      Double.isNaN(a[i])
                          || Double.isNaN(b[i])
                          || a[i] == b[i]
                          || Math.abs(a[i] - b[i])
                              <= absolute + relative * Math.min(Math.abs(a[i]), Math.abs(b[i])));
    }
  }

  /** Returns the fingerprint, or NONE unless the model is a user's deterministic code. */
  public static ModelFingerprint of(
      Folder folder, Experiment experiment, List<WalkerFileRange> ranges) throws IOException {
    Optional<Code> code = Code.of(experiment.model());
    if (ranges.isEmpty() || code.isEmpty()) {
      return NONE;
    }
    List<double[]> positions = positions(folder, experiment, ranges);
    double[] values = code.get().values.apply(positions);
    return code.get().agree(values, code.get().values.apply(positions))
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

  /** Refuses to go on with a point whose code has changed. */
  public static void requireSameModel(Folder folder, Checkpoint.Point point) throws IOException {
    Experiment experiment = point.state().experiment();
    Optional<Code> code = Code.of(experiment.model());
    if (point.fingerprint().values.length > 0 && !point.state().isFinished() && code.isPresent()) {
      double[] now = code.get().values.apply(positions(folder, experiment, point.ranges()));
      if (now.length > 0 && !code.get().agree(point.fingerprint().values, now)) {
        throw new InputException(code.get().complaint);
      }
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, values);
  }

  static ModelFingerprint read(ByteBuffer in) {
    return new ModelFingerprint(Binary.readDoubles(in));
  }
}
