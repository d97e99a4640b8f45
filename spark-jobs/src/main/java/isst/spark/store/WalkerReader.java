package isst.spark.store;

import isst.ensemble.Walker;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.FSDataInputStream;
import org.jspecify.annotations.Nullable;

/** Reads walkers in order of id from the shards that hold them, however those were cut. */
public final class WalkerReader implements Closeable {
  private final Folder folder;
  private final Iterator<Shard> shards;
  private int next;
  private @Nullable Shard shard;
  private @Nullable FSDataInputStream in;

  /** Prepares to read from an id on. The shards are in order, and leave no gap. */
  public WalkerReader(Folder folder, List<Shard> shards, int first) {
    this.folder = folder;
    this.shards = shards.stream().filter(each -> each.end() > first).iterator();
    next = first;
  }

  /** Returns the next walkers. */
  public List<Walker> read(int count) throws IOException {
    List<Walker> walkers = new ArrayList<>();
    while (walkers.size() < count) {
      walkers.add(readOne());
    }
    return walkers;
  }

  private Walker readOne() throws IOException {
    if (shard == null || in == null || next == shard.end()) {
      close();
      shard = shards.next();
      in = folder.open(shard.file());
      long end = shard.offset() + (long) shard.count() * shard.recordBytes();
      if (folder.status(shard.file()).getLen() < end) {
        throw new Damaged(folder.describe(shard.file()), "it is cut short");
      }
      in.seek(shard.offset() + (long) (next - shard.first()) * shard.recordBytes());
    }
    String file = folder.describe(shard.file());
    ByteBuffer record = Envelope.unseal(in.readNBytes(shard.recordBytes()), file);
    if (record.getInt() != next++) {
      throw new Damaged(file, "it holds other walkers");
    }
    return Walker.read(record);
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
  }
}
