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

/** Reads walkers in order of id from the ranges that hold them, however those were cut. */
public final class WalkerReader implements Closeable {
  private final Folder folder;
  private final Iterator<WalkerFileRange> ranges;
  private int next;
  private String file = "";
  private @Nullable WalkerFileRange range;
  private @Nullable FSDataInputStream in;

  /** Prepares to read from an id on. The ranges are in order, and leave no gap. */
  public WalkerReader(Folder folder, List<WalkerFileRange> ranges, int first) {
    this.folder = folder;
    this.ranges = ranges.stream().filter(each -> each.end() > first).iterator();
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
    if (range == null || in == null || next == range.end()) {
      close();
      range = ranges.next();
      file = folder.describe(range.file());
      in = folder.open(range.file());
      long room = folder.status(range.file()).getLen() - range.offset();
      if (room < (long) range.count() * range.recordBytes()) {
        throw new Damaged(file, "it is cut short");
      }
      in.seek(range.offset() + (long) (next - range.first()) * range.recordBytes());
    }
    ByteBuffer record = Envelope.unseal(in.readNBytes(range.recordBytes()), file);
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
