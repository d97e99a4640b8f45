package isst.density;

import isst.fitting.AffineMap;
import isst.fitting.Gaussian;
import isst.fitting.Gaussians;
import isst.fitting.SparseMatrix;
import isst.model.Batch;
import isst.model.Model;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import isst.simd.Rows;
import isst.simd.SparseKernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A mixture of {@link Gaussians} at each walker of a batch. Not thread-safe. */
public final class GaussiansLanes {
  /** The row of the logarithm of the mixture's density. */
  final double[] logDensity = Lanes.rows(1);

  private final Gaussians fit;
  private final double[] logWeights;
  private final List<Gaussian.Frame> frames;

  /** By mode: the walkers' whitened positions, and the row of their sums of squares. */
  private final double[][] whitened;

  private final double[][] squares;
  private final LaneArray terms;
  private final int[] owners = new int[Lanes.COUNT];
  private final Pipeline pipeline;

  GaussiansLanes(Gaussians fit, Batch batch) {
    this.fit = fit;
    logWeights = Arrays.stream(fit.weights()).map(StrictMath::log).toArray();
    frames =
        fit.modes().stream().map(mode -> mode.frame(Lanes.COUNT, GaussiansLanes::apply)).toList();
    whitened = new double[frames.size()][batch.position.length];
    squares = new double[frames.size()][Lanes.COUNT];
    terms = new LaneArray(frames.size());
    List<Runnable> stages = new ArrayList<>();
    for (int k = 0; k < frames.size(); k++) {
      int mode = k;
      stages.add(() -> frames.get(mode).whiten(batch.position, whitened[mode]));
      stages.add(() -> Rows.dot(whitened[mode], whitened[mode], squares[mode], batch.dimension));
    }
    stages.add(this::compareModes);
    stages.add(LogSpace.normalise(terms.values, logDensity, frames.size()));
    pipeline = new Pipeline(stages);
  }

  private static void apply(AffineMap map, double[] x, double[] y, double[] out) {
    SparseMatrix matrix = map.matrix();
    SparseKernels.affine(
        matrix.rows(), map.offsets(), map.diagonal(), matrix.columns(), matrix.values(), x, y, out);
  }

  /** Evaluates every mode's density at the batch's positions. */
  public void evaluate() {
    pipeline.run();
  }

  private void compareModes() {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      owners[lane] = 0;
      for (int mode = 0; mode < frames.size(); mode++) {
        terms.set(mode, lane, logWeights[mode] + logDensity(mode, lane));
        owners[lane] = terms.get(mode, lane) > terms.get(owners[lane], lane) ? mode : owners[lane];
      }
    }
  }

  /** Returns the log of one mode's own density, which stays finite where the squares overflow. */
  double logDensity(int mode, int lane) {
    double square = squares[mode][lane];
    return square < Model.FORBIDDEN
        ? fit.modes().get(mode).logPeak() - square / 2
        : -Model.FORBIDDEN;
  }

  public int modes() {
    return frames.size();
  }

  /** Returns the mode whose term of the mixture is the largest at a walker. */
  public int owner(int lane) {
    return owners[lane];
  }

  public Gaussian.Frame frame(int mode) {
    return frames.get(mode);
  }

  /** The walkers' positions in a mode's whitened coordinates, as of the last {@link #evaluate}. */
  public double[] whitened(int mode) {
    return whitened[mode];
  }

  /** The row of the sums of squares of {@link #whitened}. */
  public double[] squares(int mode) {
    return squares[mode];
  }
}
