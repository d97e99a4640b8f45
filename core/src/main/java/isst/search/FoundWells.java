package isst.search;

import isst.ensemble.PointTable;
import isst.fitting.Folding;
import isst.fitting.Scales;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The results of some quenches, which can be merged in any order.
 *
 * @param wells each {@link isst.fitting.Well#packed}, keyed by the number of the quench that found
 *     it
 * @param folding the model's symmetries, which only one task looks for
 * @param evaluations the number of energy evaluations that were made
 */
public record FoundWells(PointTable wells, Folding folding, long evaluations)
    implements Binary.Writable {
  /** Returns no findings. */
  public static FoundWells none() {
    return new FoundWells(new PointTable(), Folding.NONE, 0);
  }

  /** The reduce: returns these findings together with those of other quenches. */
  public FoundWells plus(FoundWells other) {
    return new FoundWells(
        wells.plus(other.wells), folding.orLarger(other.folding), evaluations + other.evaluations);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    wells.write(out);
    folding.write(out);
    out.writeLong(evaluations);
  }

  /** Reads what {@link #write} wrote. */
  public static FoundWells read(ByteBuffer in) {
    return new FoundWells(PointTable.read(in), Folding.read(in, Scales.MAX_DENSE), in.getLong());
  }
}
