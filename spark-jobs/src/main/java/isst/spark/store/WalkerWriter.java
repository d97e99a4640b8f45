package isst.spark.store;

import isst.ensemble.Walker;
import isst.input.Binary;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.FSDataOutputStream;

/** Writes one task's walkers to one file, as a range for each run of ids. */
public final class WalkerWriter implements Closeable {
  private final String file;
  private final FSDataOutputStream out;
  private int count;
  private int recordBytes;

  /** Creates the file, whose name no other attempt at any task may share. */
  public WalkerWriter(Folder folder, String attempt) throws IOException {
    file = Checkpoints.FOLDER + "/walkers-" + attempt + ".bin";
    out = folder.create(file, false);
  }

  /** Writes the walkers with the next ids. */
  public void write(int first, List<Walker> walkers) throws IOException {
    for (int i = 0; i < walkers.size(); i++) {
      int id = first + i;
      Walker walker = walkers.get(i);
      byte[] record =
          Envelope.seal(
              Binary.bytesOf(
                  bytes -> {
                    bytes.writeInt(id);
                    walker.write(bytes);
                  }));
      out.write(record);
      recordBytes = record.length;
      count++;
    }
  }

  /** Returns the range of the walkers written since the last call, which began at an id. */
  public WalkerFileRange endRange(int first) {
    WalkerFileRange range =
        new WalkerFileRange(
            file, out.getPos() - (long) count * recordBytes, first, count, recordBytes);
    count = 0;
    return range;
  }

  @Override
  public void close() throws IOException {
    Folder.closeDurably(out);
  }
}
