package isst.spark.store;

import isst.ensemble.Experiment;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * The stored states of walkers with consecutive ids: records of one size, each with a checksum.
 *
 * @param offset where the first record starts in the file
 */
public record Shard(String file, long offset, int first, int count, int recordBytes)
    implements Binary.Writable {

  /** The id after the last walker's. */
  public int end() {
    return first + count;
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
  public static Shard read(ByteBuffer in) {
    Shard shard =
        new Shard(
            Checkpoints.ownFile(Binary.readText(in)),
            in.getLong(),
            Binary.count(in.getInt(), Experiment.MAX_WALKERS),
            Binary.count(in.getInt(), Experiment.MAX_WALKERS),
            in.getInt());
    Binary.require(shard.offset >= 0 && shard.count > 0 && shard.recordBytes > 0);
    return shard;
  }
}
