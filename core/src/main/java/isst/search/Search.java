package isst.search;

import isst.ensemble.PointTable;
import isst.ensemble.Tally;
import isst.experiment.Tuning;
import isst.fitting.Well;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The state of the search for wells.
 *
 * @param steepest the {@link SteepestPoints} that walkers have met since the last quenches
 * @param leads other positions from which to quench
 * @param wells the distinct wells that finished passes have found, by decreasing mass
 * @param findings the wells of the pass that is under way, and all the evaluations so far
 */
public record Search(
    PointTable steepest, List<double[]> leads, List<Well> wells, FoundWells findings)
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
    return new Search(steepest.plus(tally.points(SteepestPoints.TABLE)), leads, wells, findings);
  }

  public Search withLeads(List<double[]> positions) {
    return new Search(steepest, positions, wells, findings);
  }

  /** Returns this search with the findings of one more round. */
  public Search plus(FoundWells more) {
    return new Search(steepest, leads, wells, findings.plus(more));
  }

  /** Returns this search at the end of a pass: with its new wells, and no starts left to quench. */
  public Search endPass(int dimension) {
    Stream<Well> found =
        findings.wells().points().stream().map(packed -> Well.of(packed, dimension));
    return finished(Well.distinct(Stream.concat(wells.stream(), found)), findings.evaluations());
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
    findings.write(out);
  }

  /** Reads what {@link #write} wrote. {@code findings} reads the last field. */
  public static Search read(
      ByteBuffer in, int dimension, Function<ByteBuffer, FoundWells> findings) {
    return new Search(
        PointTable.read(in),
        Binary.readArrays(in, dimension),
        Binary.readList(in, bytes -> Well.read(bytes, dimension)),
        findings.apply(in));
  }
}
