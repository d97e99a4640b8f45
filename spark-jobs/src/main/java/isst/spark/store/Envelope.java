package isst.spark.store;

import isst.input.Binary;
import isst.input.InputException;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;

/**
 * The wrapping of a stored file: "ISST", the format's version, and parts that each have a CRC-32C.
 */
public final class Envelope {
  /** The version of every stored format, which manifest.json gives too. */
  public static final int FORMAT = Binary.FORMAT;

  private static final int LARGEST_PART = Integer.MAX_VALUE - 64;
  private static final int MAGIC = 0x49535354;

  private Envelope() {}

  static void write(Folder folder, String name, List<Binary.Writable> parts) throws IOException {
    byte[] heading =
        ByteBuffer.allocate(3 * Integer.BYTES)
            .putInt(MAGIC)
            .putInt(FORMAT)
            .putInt(parts.size())
            .array();
    folder.write(
        name,
        out -> {
          out.write(seal(heading));
          for (Binary.Writable part : parts) {
            writePart((OutputStream) out, part);
          }
        });
  }

  /** Sums can fill much of the heap, so a part is written twice, first to count, and never held. */
  private static void writePart(OutputStream file, Binary.Writable part) throws IOException {
    DataOutputStream counter = new DataOutputStream(OutputStream.nullOutputStream());
    part.write(counter);
    if (counter.size() > LARGEST_PART) {
      throw new IOException("the sums of one point are over 2 GB");
    }
    new DataOutputStream(file).writeInt(counter.size() + Integer.BYTES);
    writeSealed(file, part);
  }

  /** Writes a value, followed by its checksum. */
  static void writeSealed(OutputStream file, Binary.Writable part) throws IOException {
    CRC32C crc = new CRC32C();
    DataOutputStream checked =
        new DataOutputStream(new BufferedOutputStream(new CheckedOutputStream(file, crc), 1 << 16));
    part.write(checked);
    checked.flush();
    new DataOutputStream(file).writeInt((int) crc.getValue());
  }

  interface Reader<T> {
    T apply(List<ByteBuffer> parts, int format) throws IOException;
  }

  /** Reads a file, with a reader of its parts and its format. */
  static <T> T read(Folder folder, String name, Reader<T> reader) throws IOException {
    String file = folder.describe(name);
    try (DataInputStream in = folder.open(name)) {
      ByteBuffer heading = unseal(in.readNBytes(4 * Integer.BYTES), file);
      if (heading.getInt() != MAGIC) {
        throw new Damaged(file, "isst did not write it");
      }
      int format = heading.getInt();
      requireKnown(format, file);
      List<ByteBuffer> parts = new ArrayList<>();
      int longest = (int) Math.min(LARGEST_PART + Integer.BYTES, folder.status(name).getLen());
      for (int left = heading.getInt(); left > 0; left--) {
        byte[] sealed = new byte[Binary.count(in.readInt(), longest)];
        in.readFully(sealed);
        parts.add(unseal(sealed, file));
      }
      return reader.apply(parts, format);
    } catch (EOFException
        | BufferUnderflowException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new Damaged(file, "it is cut short, or its contents make no sense");
    }
  }

  /** Reads a file that is kept twice, and tells if the second copy had to be used. */
  static <T> T readEither(
      Folder folder, List<String> copies, Reader<T> reader, Consumer<String> notes)
      throws IOException {
    try {
      return read(folder, copies.get(0), reader);
    } catch (Damaged first) {
      try {
        T value = read(folder, copies.get(1), reader);
        notes.accept(first.getMessage() + ". Its copy was used.");
        return value;
      } catch (Damaged second) {
        throw new IOException(first.getMessage() + ". " + second.getMessage() + ".", second);
      }
    }
  }

  /** Refuses a format that is newer than this release. */
  public static void requireKnown(int format, String file) {
    if (format > FORMAT) {
      throw new InputException(
          "%s has format %s, and this release of isst reads formats up to %s. Use a newer release."
              .formatted(file, format, FORMAT));
    }
  }

  /** Returns bytes followed by their checksum. */
  static byte[] seal(byte[] bytes) {
    return ByteBuffer.allocate(bytes.length + Integer.BYTES)
        .put(bytes)
        .putInt(checksum(bytes, bytes.length))
        .array();
  }

  /** Returns the bytes before a checksum that fits them. */
  static ByteBuffer unseal(byte[] sealed, String file) throws Damaged {
    int length = sealed.length - Integer.BYTES;
    if (length <= 0 || ByteBuffer.wrap(sealed).getInt(length) != checksum(sealed, length)) {
      throw new Damaged(file, "it is cut short, or its checksum does not match");
    }
    return ByteBuffer.wrap(sealed, 0, length);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
