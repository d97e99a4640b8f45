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

/**
 * Arrays of numbers by key, such as positions that walkers have held. Where two have one key the
 * larger is kept, by its first element and then the next, so tables merge in any order.
 */
public final class PointTable implements Binary.Writable {
  private final SortedMap<Long, double[]> points = new TreeMap<>();

  /** Keeps a point, unless its key has a larger one. */
  public void put(long key, double[] point) {
    points.merge(key, point, (old, offered) -> Arrays.compare(old, offered) < 0 ? offered : old);
  }

  /** Keeps each point of another table. */
  public void addAll(PointTable other) {
    other.points.forEach(this::put);
  }

  /** Returns the points, in order of key. */
  public List<double[]> points() {
    return List.copyOf(points.values());
  }

  /** Returns those whose keys are from one number up to another. */
  public List<double[]> points(long from, long to) {
    return List.copyOf(points.subMap(from, to).values());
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
