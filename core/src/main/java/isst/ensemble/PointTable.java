package isst.ensemble;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * Arrays of numbers by key, such as walkers' positions. If two arrays have the same key, the
 * lexicographically larger is kept, so tables can be merged in any order.
 */
public final class PointTable implements Binary.Writable {
  private final SortedMap<Long, double[]> points = new TreeMap<>();

  /** Stores a point, unless its key already holds a lexicographically larger one. */
  public void put(long key, double[] point) {
    points.merge(key, point, (old, offered) -> Arrays.compare(old, offered) < 0 ? offered : old);
  }

  /** Merges another table's points into this table. */
  public void addAll(PointTable other) {
    other.points.forEach(this::put);
  }

  /** Returns a new table with the points of this one and another. */
  public PointTable plus(PointTable other) {
    PointTable both = new PointTable();
    both.addAll(this);
    both.addAll(other);
    return both;
  }

  /** Returns the points, in order of key. */
  public List<double[]> points() {
    return List.copyOf(points.values());
  }

  /** Gives each key and its point to an action, in order of key. */
  public void forEach(BiConsumer<Long, double[]> action) {
    points.forEach(action);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(points.size());
    for (Map.Entry<Long, double[]> point : points.entrySet()) {
      out.writeLong(point.getKey());
      Binary.writeDoubles(out, point.getValue());
    }
  }

  /** Reads what {@link #write} wrote. */
  public static PointTable read(ByteBuffer in) {
    PointTable table = new PointTable();
    for (int left = Binary.count(in.getInt(), in.remaining()); left > 0; left--) {
      table.put(in.getLong(), Binary.readDoubles(in));
    }
    return table;
  }
}
