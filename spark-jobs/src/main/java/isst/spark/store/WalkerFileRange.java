package isst.spark.store;

import isst.input.Binary;
import isst.settings.Setting;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The stored states of walkers with consecutive ids: records of one size, each with a checksum.
 *
 * @param offset where the first record starts in the file
 */
public record WalkerFileRange(String file, long offset, int first, int count, int recordBytes)
    implements Binary.Writable {

  /** The id after the last walker's. */
  public int end() {
    return first + count;
  }

  /** Returns those that hold any of some ids, among ranges that are in order and leave no gap. */
  public static List<WalkerFileRange> holding(List<WalkerFileRange> ranges, int first, int end) {
    return ranges.isEmpty()
        ? ranges
        : ranges.subList(placeOf(ranges, first), placeOf(ranges, end - 1) + 1);
  }

  private static int placeOf(List<WalkerFileRange> ranges, int id) {
    int found =
        Collections.binarySearch(
            ranges,
            new WalkerFileRange("", 0, id, 0, 0),
            Comparator.comparingInt(WalkerFileRange::first));
    return found >= 0 ? found : -found - 2;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeText(out, file);
    out.writeLong(offset);
    out.writeInt(first);
    out.writeInt(count);
    out.writeInt(recordBytes);
  }

  /** Reads what {@link #write} wrote. */
  public static WalkerFileRange read(ByteBuffer in) {
    WalkerFileRange range =
        new WalkerFileRange(
            Checkpoints.ownFile(Binary.readText(in)),
            in.getLong(),
            Binary.count(in.getInt(), Setting.MAX_WALKERS),
            Binary.count(in.getInt(), Setting.MAX_WALKERS),
            in.getInt());
    Binary.require(range.offset >= 0 && range.count > 0 && range.recordBytes > 0);
    return range;
  }
}
