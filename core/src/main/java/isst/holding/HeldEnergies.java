package isst.holding;

import isst.ensemble.PointTable;
import isst.experiment.Tuning;
import isst.input.Binary;
import isst.model.Model;
import isst.windows.Ranging;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The energies of the walkers that {@link Holding} kept in the best of their starts. They are
 * percentiles, since in few dimensions the distribution is far from normal.
 *
 * @param unsorted between the two passes, every walker's energies at the coldest β
 * @param percentiles from the 1st to the 99th, at the coldest β; empty until holding has ended
 * @param walkers how many walkers were in the best start
 * @param chilled their median energy after chilling
 */
public record HeldEnergies(PointTable unsorted, double[] percentiles, int walkers, double chilled)
    implements Tuning.State {

  private static final int PERCENTILES = 99;

  /** A cautious count of the independent energies that one held walker has. */
  private static final double ENERGIES_PER_WALKER = 4;

  public static final HeldEnergies NONE = beforeChilling(new PointTable());

  /** Returns a point for the tables that this class reads. */
  static double[] point(int walker, double energy) {
    return new double[] {walker, energy};
  }

  static HeldEnergies beforeChilling(PointTable energies) {
    return new HeldEnergies(energies, new double[0], 0, 0);
  }

  /**
   * Returns the energies of the walkers that were lowest once chilled, to within a tolerance.
   * Choosing them by the energies themselves would pick out those that were low by chance.
   */
  HeldEnergies afterChilling(PointTable energies, double tolerance) {
    Map<Integer, List<Double>> unchilled = byWalker(unsorted);
    Map<Integer, Double> floors = new TreeMap<>();
    byWalker(energies).forEach((walker, own) -> floors.put(walker, percentileOf(own, 50)));
    floors.keySet().retainAll(unchilled.keySet());
    if (floors.isEmpty()) {
      return NONE;
    }
    double lowest = Collections.min(floors.values());
    floors.values().removeIf(floor -> floor > lowest + tolerance);
    unchilled.keySet().retainAll(floors.keySet());
    List<Double> best = unchilled.values().stream().flatMap(List::stream).toList();
    return new HeldEnergies(
        new PointTable(),
        IntStream.rangeClosed(1, PERCENTILES).mapToDouble(i -> percentileOf(best, i)).toArray(),
        floors.size(),
        percentileOf(floors.values(), 50));
  }

  private static Map<Integer, List<Double>> byWalker(PointTable energies) {
    Map<Integer, List<Double>> all = new TreeMap<>();
    for (double[] point : energies.points()) {
      all.computeIfAbsent((int) point[0], walker -> new ArrayList<>()).add(point[1]);
    }
    return all;
  }

  private static double percentileOf(Collection<Double> values, int percent) {
    return values.stream().sorted().toList().get(percent * values.size() / 100);
  }

  /** Whether walkers were held to the end, and none of them diverged. */
  public boolean isKnown() {
    return walkers > 0;
  }

  double percentile(int percent) {
    return percentiles[percent - 1];
  }

  double median() {
    return percentile(50);
  }

  /** The median's standard error. The 16th percentile is about one standard deviation below it. */
  double error() {
    return (median() - percentile(16)) / Math.sqrt(ENERGIES_PER_WALKER * walkers);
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
    unsorted.write(out);
    Binary.writeDoubles(out, percentiles);
    out.writeInt(walkers);
    out.writeDouble(chilled);
  }

  @Override
  public HeldEnergies read(ByteBuffer in, Model model, int nodes) {
    HeldEnergies read =
        new HeldEnergies(PointTable.read(in), Binary.readDoubles(in), in.getInt(), in.getDouble());
    Binary.require(
        read.percentiles.length == (read.isKnown() ? PERCENTILES : 0)
            && read.unsorted.points().stream().allMatch(point -> point.length == 2));
    return read;
  }
}
