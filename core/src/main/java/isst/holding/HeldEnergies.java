package isst.holding;

import isst.experiment.Tuning;
import isst.input.Binary;
import isst.model.Model;
import isst.windows.Ranging;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The energies of the walkers that {@link Holding} kept at the start. They are quantiles, since in
 * few dimensions the distribution is far from normal, and since a few walkers may be stuck high up.
 *
 * @param percentiles at the coldest β, from the 1st to the 99th; empty if no walkers were held
 * @param chilled their median energy after chilling, or NaN if they did not get that far
 */
public record HeldEnergies(double[] percentiles, double chilled) implements Tuning.State {

  public static final HeldEnergies NONE = new HeldEnergies(new double[0], Double.NaN);

  private static final int PERCENTILES = 99;

  /** Returns the percentiles of some energies, of which there must be at least one. */
  static HeldEnergies of(double[] energies) {
    double[] sorted = Arrays.stream(energies).sorted().toArray();
    double[] percentiles = new double[PERCENTILES];
    Arrays.setAll(percentiles, i -> sorted[(i + 1) * sorted.length / (PERCENTILES + 1)]);
    return new HeldEnergies(percentiles, Double.NaN);
  }

  HeldEnergies withChilled(double energy) {
    return new HeldEnergies(percentiles, energy);
  }

  /** Whether walkers were held to the end, and none of them diverged. */
  public boolean isKnown() {
    return !Double.isNaN(chilled);
  }

  double percentile(int percent) {
    return percentiles[percent - 1];
  }

  double median() {
    return percentile(50);
  }

  /** The distance from the 16th percentile to the median: a normal's standard deviation. */
  double spread() {
    return median() - percentile(16);
  }

  /** Returns the fraction of the energies that are below one. */
  double fractionBelow(double energy) {
    return Arrays.stream(percentiles).filter(held -> held < energy).count() / (double) PERCENTILES;
  }

  /**
   * Returns the basin's energy in equilibrium at the coldest β. Soft motions warm up slowly, so
   * walkers that start at a minimum may stay too low. By equipartition, they would rise above the
   * floor by kT/2 for each degree of freedom.
   */
  double warmedUp(double beta, int degreesOfFreedom) {
    return Math.max(median(), chilled + (1 - 1 / Ranging.CHILL) * degreesOfFreedom / (2 * beta));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, percentiles);
    out.writeDouble(chilled);
  }

  @Override
  public HeldEnergies read(ByteBuffer in, Model model, int nodes) {
    HeldEnergies read = new HeldEnergies(Binary.readDoubles(in), in.getDouble());
    Binary.require(
        read.percentiles.length == PERCENTILES
            || (read.percentiles.length == 0 && !read.isKnown()));
    return read;
  }
}
