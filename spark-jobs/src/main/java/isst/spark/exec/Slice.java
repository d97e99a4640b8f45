package isst.spark.exec;

import isst.ensemble.Round;
import isst.input.Binary;
import isst.spark.store.Shard;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Some walkers of one point, to be advanced through a round.
 *
 * @param shards the shards that hold them, if they are not new
 */
record Slice(int point, Round round, int first, int end, List<Shard> shards)
    implements Binary.Writable {
  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(point);
    round.write(out);
    out.writeInt(first);
    out.writeInt(end);
    Binary.writeList(out, shards);
  }

  static Slice read(ByteBuffer in) {
    return new Slice(
        in.getInt(), Round.read(in), in.getInt(), in.getInt(), Binary.readList(in, Shard::read));
  }
}
