package isst.spark.exec;

import isst.engine.Round;
import isst.input.Binary;
import isst.spark.config.Job;
import isst.spark.store.WalkerFileRange;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Some walkers of one point, to be advanced through a round.
 *
 * @param ranges the ranges that hold them, if they are not new
 */
record WalkerAssignment(int point, Round round, int first, int end, List<WalkerFileRange> ranges)
    implements Binary.Writable {
  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(point);
    round.write(out);
    out.writeInt(first);
    out.writeInt(end);
    Binary.writeList(out, ranges);
  }

  static WalkerAssignment read(ByteBuffer in, Job job) {
    int point = in.getInt();
    return new WalkerAssignment(
        point,
        Round.read(in, job.experiment(point)),
        in.getInt(),
        in.getInt(),
        Binary.readList(in, WalkerFileRange::read));
  }
}
