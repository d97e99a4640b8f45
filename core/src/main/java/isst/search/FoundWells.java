package isst.search;

import isst.ensemble.PointTable;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The results of some quenches, which can be merged in any order.
 *
 * @param wells each {@link isst.fitting.Well#packed}, keyed by the number of the quench that found
 *     it
 * @param evaluations the number of energy evaluations that the quenches made
 */
public record FoundWells(PointTable wells, long evaluations) implements Binary.Writable {
  /** The reduce: returns these findings together with those of other quenches. */
  public FoundWells plus(FoundWells other) {
    return new FoundWells(wells.plus(other.wells), evaluations + other.evaluations);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    wells.write(out);
    out.writeLong(evaluations);
  }

  /** Reads what {@link #write} wrote. */
  public static FoundWells read(ByteBuffer in) {
    return new FoundWells(PointTable.read(in), in.getLong());
  }
}
