package isst.spark.store;

import isst.input.Binary;
import isst.input.InputException;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.zip.CRC32C;

/**
 * The wrapping of a stored file: "ISST", the format's version, and parts that each have a CRC-32C.
 */
public final class Envelope {
  /** The version of every stored format, which manifest.json gives too. */
  public static final int FORMAT = 1;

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
            Binary.writeBytes(out, seal(Binary.bytesOf(part)));
          }
        });
  }

  static <T> T read(Folder folder, String name, Function<List<ByteBuffer>, T> reader)
      throws IOException {
    String file = folder.describe(name);
    try (DataInputStream in = folder.open(name)) {
      ByteBuffer heading = unseal(in.readNBytes(4 * Integer.BYTES), file);
      if (heading.getInt() != MAGIC) {
        throw new Damaged(file, "isst did not write it");
      }
      requireKnown(heading.getInt(), file);
      List<ByteBuffer> parts = new ArrayList<>();
      for (int left = heading.getInt(); left > 0; left--) {
        parts.add(unseal(in.readNBytes(in.readInt()), file));
      }
      return reader.apply(parts);
    } catch (EOFException
        | BufferUnderflowException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new Damaged(file, "it is cut short, or its contents make no sense");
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
