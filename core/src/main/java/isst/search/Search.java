package isst.search;

import isst.ensemble.PointTable;
import isst.ensemble.Tally;
import isst.experiment.Tuning;
import isst.fitting.Well;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * The state of the search for wells.
 *
 * @param steepest the {@link SteepestPoints} that walkers have met since the last quenches
 * @param leads other positions from which to quench
 * @param wells the distinct wells that finished passes have found, by decreasing mass
 * @param found the wells of the pass that is under way, and all the evaluations so far
 */
public record Search(PointTable steepest, List<double[]> leads, List<Well> wells, FoundWells found)
    implements Tuning.State {
  /** Returns a search that has not begun. */
  public static Search none() {
    return finished(List.of(), 0);
  }

  private static Search finished(List<Well> wells, long evaluations) {
    return new Search(
        new PointTable(), List.of(), wells, new FoundWells(new PointTable(), evaluations));
  }

  @Override
  public Search after(Tally tally) {
    return new Search(steepest.plus(tally.points(SteepestPoints.TABLE)), leads, wells, found);
  }

  public Search withLeads(List<double[]> positions) {
    return new Search(steepest, positions, wells, found);
  }

  /** Returns this search with what one more round has found. */
  public Search plus(FoundWells more) {
    return new Search(steepest, leads, wells, found.plus(more));
  }

  /** Returns this search at the end of a pass: with its new wells, and no starts left to quench. */
  public Search endPass(int dimension) {
    Stream<Well> fresh = found.wells().points().stream().map(packed -> Well.of(packed, dimension));
    return finished(Well.distinct(Stream.concat(wells.stream(), fresh)), found.evaluations());
  }

  /** Returns the positions that wait to be quenched, the steepest first. */
  List<double[]> starts() {
    Stream<double[]> steep =
        steepest.points().stream()
            .sorted(Comparator.comparingDouble(point -> -point[0]))
            .map(point -> Arrays.copyOfRange(point, 1, point.length));
    return Stream.concat(steep, leads.stream()).toList();
  }

  /** Returns the wells at one of the β at which quenches were made, the heaviest first. */
  public List<Well> wellsAt(double beta) {
    return wells.stream().filter(well -> well.beta() == beta).toList();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    steepest.write(out);
    Binary.writeArrays(out, leads);
    Binary.writeList(out, wells);
    found.write(out);
  }

  @Override
  public Search read(ByteBuffer in, Model model, int nodes) {
    return readUpToFound(in, model.dimension()).plus(FoundWells.read(in));
  }

  /** Reads all but the last field, which older formats lay out differently. */
  public static Search readUpToFound(ByteBuffer in, int dimension) {
    return new Search(
        PointTable.read(in),
        Binary.readArrays(in, dimension),
        Binary.readList(in, bytes -> Well.read(bytes, dimension)),
        new FoundWells(new PointTable(), 0));
  }
}
