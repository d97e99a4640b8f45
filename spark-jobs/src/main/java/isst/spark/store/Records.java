package isst.spark.store;

import isst.input.Binary;
import java.io.Closeable;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.jspecify.annotations.Nullable;

/** Files of records that each have a checksum, and are read one by one from known places. */
public final class Records {
  private Records() {}

  /** Where a record is. */
  public record Place(String file, long offset, int length) implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      Binary.writeText(out, file);
      out.writeLong(offset);
      out.writeInt(length);
    }

    /** Reads what {@link #write} wrote. Many places share one name, which is kept once. */
    public static Place read(ByteBuffer in) {
      Place place =
          new Place(Checkpoints.ownFile(Binary.readText(in)).intern(), in.getLong(), in.getInt());
      Binary.require(place.offset >= 0 && place.length > 0);
      return place;
    }
  }

  /** Writes a new file, which is created with its first record. */
  public static final class Writer implements Closeable {
    private final Folder folder;
    private final String file;
    private @Nullable FSDataOutputStream out;

    Writer(Folder folder, String file) {
      this.folder = folder;
      this.file = file;
    }

    /** Appends a record. */
    public Place add(Binary.Writable value) throws IOException {
      if (out == null) {
        out = folder.create(file, false);
      }
      byte[] sealed = Envelope.seal(Binary.bytesOf(value));
      Place place = new Place(file, out.getPos(), sealed.length);
      out.write(sealed);
      return place;
    }

    @Override
    public void close() throws IOException {
      if (out != null) {
        Folder.closeDurably(out);
      }
    }
  }

  /** Reads records. It keeps the last file open, since the next record usually follows. */
  public static final class Reader implements Closeable {
    private final Folder folder;
    private String file = "";
    private @Nullable FSDataInputStream in;

    /** Prepares to read from a run's folder. */
    public Reader(Folder folder) {
      this.folder = folder;
    }

    /** Returns a record, or throws {@link Damaged}. */
    public <T> T read(Place place, Function<ByteBuffer, T> decoder) throws IOException {
      if (in == null || !file.equals(place.file)) {
        close();
        in = folder.open(place.file);
        file = place.file;
      }
      try {
        in.seek(place.offset);
        return decoder.apply(Envelope.unseal(in.readNBytes(place.length), folder.describe(file)));
      } catch (EOFException | BufferUnderflowException | IllegalArgumentException e) {
        throw new Damaged(folder.describe(file), "it is cut short, or its contents make no sense");
      }
    }

    @Override
    public void close() throws IOException {
      if (in != null) {
        in.close();
        in = null;
      }
    }
  }
}
