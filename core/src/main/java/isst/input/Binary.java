package isst.input;

import java.io.ByteArrayOutputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads and writes the primitives of the stored formats: big-endian numbers, and length-prefixed
 * arrays. Readers throw {@link BufferUnderflowException} or {@link IllegalArgumentException} on
 * malformed input, and never allocate more elements than the remaining bytes can fill.
 */
public final class Binary {
  /** The version of the stored formats that this release writes. */
  public static final int FORMAT = 4;

  public static final int MAX_VARINT_BYTES = 10;

  private Binary() {}

  /** A value that can serialise itself. */
  public interface Writable {
    /** Writes this value. */
    void write(DataOutput out) throws IOException;
  }

  /** Serialises a value to a new array of bytes. */
  public static byte[] bytesOf(Writable value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      value.write(new DataOutputStream(bytes));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** Returns a stored count, after checking that it is from zero to {@code most}. */
  public static int count(int stored, int most) {
    if (stored < 0 || stored > most) {
      throw new IllegalArgumentException("a count of " + stored + " is out of range");
    }
    return stored;
  }

  /** Throws {@link IllegalArgumentException} unless a consistency check on stored values holds. */
  public static void require(boolean sensible) {
    if (!sensible) {
      throw new IllegalArgumentException("the stored values do not fit together");
    }
  }

  /** Writes a zigzag varint: seven bits to a byte, with the lowest bits first. */
  public static void putVarint(ByteBuffer out, long value) {
    long bits = (value << 1) ^ (value >> 63);
    for (; (bits & ~0x7fL) != 0; bits >>>= 7) {
      out.put((byte) (bits | 0x80));
    }
    out.put((byte) bits);
  }

  /** Reads a varint that {@link #putVarint} wrote. */
  public static long getVarint(ByteBuffer in) {
    long bits = 0;
    for (int shift = 0; ; shift += 7) {
      require(shift < Long.SIZE);
      byte next = in.get();
      bits |= (next & 0x7fL) << shift;
      if (next >= 0) {
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
  }

  /** Writes an array of doubles. */
  public static void writeDoubles(DataOutput out, double[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.asDoubleBuffer().put(values);
    out.writeInt(values.length);
    out.write(bytes.array());
  }

  /** Reads an array of doubles. */
  public static double[] readDoubles(ByteBuffer in) {
    double[] values = new double[count(in.getInt(), in.remaining() / Double.BYTES)];
    Arrays.setAll(values, i -> in.getDouble());
    return values;
  }

  /** Reads an optional array of the given length. An absent array is stored with length zero. */
  public static Optional<double[]> readOptionalDoubles(ByteBuffer in, int length) {
    double[] values = readDoubles(in);
    require(values.length == 0 || values.length == length);
    return values.length == 0 ? Optional.empty() : Optional.of(values);
  }

  /** Writes an array of indices. */
  public static void writeIndices(DataOutput out, int[] indices) throws IOException {
    out.writeInt(indices.length);
    for (int index : indices) {
      out.writeInt(index);
    }
  }

  /** Reads an array of indices, each of which must be below {@code size}. */
  public static int[] readIndices(ByteBuffer in, int size) {
    return readList(in, ByteBuffer::getInt).stream().mapToInt(i -> count(i, size - 1)).toArray();
  }

  /** Writes a list of arrays of doubles. */
  public static void writeArrays(DataOutput out, Collection<double[]> arrays) throws IOException {
    out.writeInt(arrays.size());
    for (double[] array : arrays) {
      writeDoubles(out, array);
    }
  }

  /** Reads a list of arrays that all have one length. */
  public static List<double[]> readArrays(ByteBuffer in, int length) {
    List<double[]> arrays = readList(in, Binary::readDoubles);
    require(arrays.stream().allMatch(array -> array.length == length));
    return arrays;
  }

  /** Writes a value that may be absent, as a list of one or none. */
  public static void writeOptional(DataOutput out, Optional<? extends Writable> value)
      throws IOException {
    writeList(out, value.stream().toList());
  }

  /** Reads a value that may be absent. */
  public static <T> Optional<T> readOptional(ByteBuffer in, Function<ByteBuffer, T> reader) {
    return count(in.getInt(), 1) == 1 ? Optional.of(reader.apply(in)) : Optional.empty();
  }

  /** Writes an array of bytes. */
  public static void writeBytes(DataOutput out, byte[] bytes) throws IOException {
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  /** Reads an array of bytes. */
  public static byte[] readBytes(ByteBuffer in) {
    byte[] bytes = new byte[count(in.getInt(), in.remaining())];
    in.get(bytes);
    return bytes;
  }

  /** Writes text as an array of UTF-8 bytes. */
  public static void writeText(DataOutput out, String text) throws IOException {
    writeBytes(out, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Writes a list of texts. */
  public static void writeTexts(DataOutput out, Collection<String> texts) throws IOException {
    out.writeInt(texts.size());
    for (String text : texts) {
      writeText(out, text);
    }
  }

  /** Reads text. */
  public static String readText(ByteBuffer in) {
    return new String(readBytes(in), StandardCharsets.UTF_8);
  }

  /** Writes a list. */
  public static void writeList(DataOutput out, Collection<? extends Writable> values)
      throws IOException {
    out.writeInt(values.size());
    for (Writable value : values) {
      value.write(out);
    }
  }

  /** Reads a list. */
  public static <T> List<T> readList(ByteBuffer in, Function<ByteBuffer, T> reader) {
    int size = count(in.getInt(), in.remaining());
    List<T> values = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      values.add(reader.apply(in));
    }
    return values;
  }
}
