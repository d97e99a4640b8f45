package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A hash table of {@link ExactSums} rows. Only keys in use take memory, and look-ups do not
 * allocate.
 */
public final class SumTable implements Binary.Writable {
  private final int width;
  private long[] keys = new long[16];
  private @Nullable ExactSums[] rows = new ExactSums[16];
  private int size;

  /** Creates an empty table with {@code width} sums in each row. */
  public SumTable(int width) {
    this.width = width;
  }

  /** Returns the row for a key, which is created if need be. */
  public ExactSums row(long key) {
    ExactSums row = find(key);
    if (row == null) {
      row = new ExactSums(width);
      insert(key, row);
    }
    return row;
  }

  /** Returns the row for a key, or null if nothing has been added to it. */
  public @Nullable ExactSums find(long key) {
    return rows[slot(key)];
  }

  /** Returns the keys in use, in rising order. */
  public long[] keys() {
    return IntStream.range(0, keys.length)
        .filter(slot -> rows[slot] != null)
        .mapToLong(slot -> keys[slot])
        .sorted()
        .toArray();
  }

  /** Adds another table's rows to this one's. */
  public void addAll(SumTable other) {
    addAll(other, key -> key);
  }

  /** Adds each of another table's rows to the row that its key maps to. */
  void addAll(SumTable other, LongUnaryOperator newKey) {
    // Insert in key order. In slot order, linear probing would take quadratic time.
    for (long key : other.keys()) {
      row(newKey.applyAsLong(key)).addAll(other.row(key));
    }
  }

  /** Returns a copy in which rows whose keys map to the same key are added together. */
  SumTable regrouped(LongUnaryOperator newKey) {
    SumTable result = new SumTable(width);
    result.addAll(this, newKey);
    return result;
  }

  /** Returns one of the sums in a row, or zero if nothing has been added to that row. */
  public double value(long key, int place) {
    ExactSums row = find(key);
    return row == null ? 0 : row.value(place);
  }

  /** The number of sums in a row. */
  public int width() {
    return width;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(width);
    out.writeInt(size);
    ByteBuffer bytes =
        ByteBuffer.allocate(size == 0 ? 0 : Binary.MAX_VARINT_BYTES + ExactSums.maxBytes(width));
    for (long key : keys()) {
      Binary.putVarint(bytes.clear(), key);
      row(key).put(bytes);
      out.write(bytes.array(), 0, bytes.position());
    }
  }

  /** Reads what {@link #write} wrote. Formats before 3 used eight bytes per number, not varints. */
  public static SumTable read(ByteBuffer in, int format) {
    int width = Binary.count(in.getInt(), Integer.MAX_VALUE / 64);
    SumTable table = new SumTable(width);
    int size = Binary.count(in.getInt(), in.remaining() / (1 + width));
    for (int i = 0; i < size; i++) {
      if (format < 3) {
        table.row(in.getLong()).read(in);
      } else {
        table.row(Binary.getVarint(in)).get(in);
      }
    }
    return table;
  }

  private int slot(long key) {
    int mask = keys.length - 1;
    int slot = (int) ((key * 0x9e3779b97f4a7c15L) >>> Long.numberOfLeadingZeros(mask));
    while (rows[slot] != null && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void insert(long key, ExactSums row) {
    if (2 * ++size > keys.length) {
      grow();
    }
    int slot = slot(key);
    keys[slot] = key;
    rows[slot] = row;
  }

  private void grow() {
    long[] oldKeys = keys;
    @Nullable ExactSums[] oldRows = rows;
    keys = new long[2 * oldKeys.length];
    rows = new ExactSums[keys.length];
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldRows[i] != null) {
        int slot = slot(oldKeys[i]);
        keys[slot] = oldKeys[i];
        rows[slot] = oldRows[i];
      }
    }
  }
}
