package isst.spark.store;

import isst.ensemble.Walker;
import isst.input.Binary;
import java.io.Closeable;
import java.io.IOException;
import java.nio.BufferUnderflowException;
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
  private String file = "";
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
      file = folder.describe(shard.file());
      in = folder.open(shard.file());
      long room = folder.status(shard.file()).getLen() - shard.offset();
      if (room < (long) shard.count() * shard.recordBytes()) {
        throw new Damaged(file, "it is cut short");
      }
      in.seek(shard.offset() + (long) (next - shard.first()) * shard.recordBytes());
    }
    ByteBuffer record = Envelope.unseal(in.readNBytes(shard.recordBytes()), file);
    try {
      Binary.require(record.getInt() == next++);
      return Walker.read(record);
    } catch (BufferUnderflowException | IllegalArgumentException e) {
      throw new Damaged(file, "it holds other walkers");
    }
  }

  @Override
  public void close() throws IOException {
    if (in != null) {
      in.close();
    }
  }
}
