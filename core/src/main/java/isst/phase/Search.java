package isst.phase;

import isst.ensemble.PointTable;
import isst.fitting.Well;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * How the search for wells stands.
 *
 * @param steepest the steepest points met since the last quenches, each after its steepness
 * @param leads other positions from which to quench
 * @param evaluations those that quenches have spent
 */
public record Search(PointTable steepest, List<double[]> leads, List<Well> wells, long evaluations)
    implements Binary.Writable {
  static Search none() {
    return new Search(new PointTable(), List.of(), List.of(), 0);
  }

  Search withSteepest(PointTable more) {
    PointTable all = new PointTable();
    all.addAll(steepest);
    all.addAll(more);
    return new Search(all, leads, wells, evaluations);
  }

  Search withLeads(List<double[]> positions) {
    return new Search(steepest, positions, wells, evaluations);
  }

  /** Returns the positions that wait to be quenched, the steepest first. */
  List<double[]> starts() {
    Stream<double[]> steep =
        steepest.points().stream()
            .sorted(Comparator.comparingDouble(point -> -point[0]))
            .map(point -> Arrays.copyOfRange(point, 1, point.length));
    return Stream.concat(steep, leads.stream()).toList();
  }

  /** Returns the wells at a β, the heaviest first. */
  public List<Well> wellsAt(double beta) {
    return wells.stream().filter(well -> well.beta() == beta).toList();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    steepest.write(out);
    Binary.writeArrays(out, leads);
    Binary.writeList(out, wells);
    out.writeLong(evaluations);
  }

  static Search read(ByteBuffer in, int dimension) {
    return new Search(
        PointTable.read(in),
        Binary.readArrays(in, dimension),
        Binary.readList(in, bytes -> Well.read(bytes, dimension)),
        in.getLong());
  }
}
