package isst.search;

import isst.fitting.Clusters;
import isst.input.Binary;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * A large model as a function of a few <em>free</em> coordinates, with the others held at a typical
 * draw. It is small enough for quenches. They cannot slide down the neck of a funnel, as they would
 * in the whole model, because the held coordinates keep their spread.
 *
 * @param through the draw, in all the coordinates
 * @param widths each coordinate's standard deviation there, when all the others are held
 * @param free in rising order
 * @param amongMany the places in {@code free} of those that have too many peers for all to be free
 */
public record Slice(Model whole, double[] through, double[] widths, int[] free, int[] amongMany)
    implements Model, Binary.Writable {
  /**
   * How far a well's log mass may be below the heaviest's and still count as a rival. The margin is
   * wide, because the held coordinates favour their own mode.
   */
  double margin() {
    return Clusters.allowedLag(whole.dimension());
  }

  /** Returns the free ones of the values of all the coordinates. */
  double[] project(double[] all) {
    return Arrays.stream(free).mapToDouble(k -> all[k]).toArray();
  }

  /** Returns the values of all the coordinates, with the free ones replaced. */
  double[] embed(double[] own, double[] all) {
    double[] embedded = all.clone();
    for (int k = 0; k < free.length; k++) {
      embedded[free[k]] = own[k];
    }
    return embedded;
  }

  @Override
  public int dimension() {
    return free.length;
  }

  @Override
  public void start(double[] position, Randomness random) {
    Arrays.setAll(position, k -> through[free[k]]);
  }

  @Override
  public Optional<double[]> periods() {
    return whole.periods().map(this::project);
  }

  @Override
  public String coordinateName(int index) {
    return whole.coordinateName(free[index]);
  }

  @Override
  public Evaluator newEvaluator() {
    return new SliceEvaluator();
  }

  private final class SliceEvaluator implements Evaluator {
    private final Evaluator inner = whole.newEvaluator();
    private final Batch all = new Batch(whole.dimension());

    SliceEvaluator() {
      all.fill(through);
    }

    @Override
    public void evaluate(Batch batch) {
      place(batch);
      inner.evaluate(all);
      System.arraycopy(all.energy, 0, batch.energy, 0, all.width);
      System.arraycopy(all.untemperedEnergy, 0, batch.untemperedEnergy, 0, all.width);
      copyFreeRows(all.gradient, batch.gradient);
      copyFreeRows(all.untemperedGradient, batch.untemperedGradient);
    }

    @Override
    public void wrap(Batch batch) {
      place(batch);
      inner.wrap(all);
      copyFreeRows(all.position, batch.position);
    }

    private void place(Batch batch) {
      all.walkers = batch.walkers;
      for (int k = 0; k < free.length; k++) {
        System.arraycopy(
            batch.position, k * all.width, all.position, free[k] * all.width, all.width);
      }
    }

    private void copyFreeRows(double[] from, double[] to) {
      for (int k = 0; k < free.length; k++) {
        System.arraycopy(from, free[k] * all.width, to, k * all.width, all.width);
      }
    }

    @Override
    public void reach(double untempered) {
      inner.reach(untempered);
    }

    @Override
    public void close() {
      inner.close();
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, through);
    Binary.writeDoubles(out, widths);
    Binary.writeIndices(out, free);
    Binary.writeIndices(out, amongMany);
  }

  static Slice read(ByteBuffer in, Model whole) {
    int d = whole.dimension();
    double[] through = Binary.readDoubles(in);
    double[] widths = Binary.readDoubles(in);
    int[] free = Binary.readIndices(in, d);
    Binary.require(through.length == d && widths.length == d);
    return new Slice(whole, through, widths, free, Binary.readIndices(in, free.length));
  }
}
