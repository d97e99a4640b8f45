package isst.spark.exec;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import isst.client.ClientFailure;
import isst.engine.RoundResult;
import isst.input.Binary;
import isst.input.InputException;
import isst.spark.store.Checkpoint;
import isst.spark.store.GroupFit;
import isst.spark.store.WalkerFileRange;
import java.io.DataOutput;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectOutput;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What some tasks found. Outcomes merge in any order.
 *
 * <p>A fault that a retry would only repeat travels in here, because Spark retries a task that
 * throws. It is public for Kryo alone, and is also Externalizable, for a caller's own context.
 */
public final class Outcome implements KryoSerializable, Externalizable {
  private static final long serialVersionUID = 1;

  /** A fault that ends the run. */
  enum Fault {
    BAD_INPUT,
    UNUSABLE,
    CLIENT,
    DAMAGED
  }

  /** By point. */
  final transient NavigableMap<Integer, PointResult> points = new TreeMap<>();

  final transient NavigableMap<Fault, String> faults = new TreeMap<>();
  final transient List<Checkpoint.Staged> staged = new ArrayList<>();
  final transient List<GroupFit.Stored> fits = new ArrayList<>();

  /**
   * What was found of one point.
   *
   * @param ranges in any order, in a list that can grow
   * @param seconds the time that the tasks spent advancing it, added up
   */
  record PointResult(RoundResult found, List<WalkerFileRange> ranges, double seconds) {
    PointResult merge(PointResult other) {
      ranges.addAll(other.ranges);
      return new PointResult(found.plus(other.found), ranges, seconds + other.seconds);
    }
  }

  /** Creates an empty outcome. */
  public Outcome() {}

  static Outcome of(Fault fault, Exception cause) {
    Outcome outcome = new Outcome();
    outcome.faults.put(fault, String.valueOf(cause.getMessage()));
    return outcome;
  }

  /** Adds another outcome to this one, and returns this one. */
  Outcome merge(Outcome other) {
    other.points.forEach((point, result) -> points.merge(point, result, PointResult::merge));

    other.faults.forEach(faults::putIfAbsent);
    staged.addAll(other.staged);
    fits.addAll(other.fits);
    return this;
  }

  boolean hasFault() {
    return !faults.isEmpty();
  }

  void throwAnyFault() throws IOException {
    if (hasFault()) {
      String message = faults.values().iterator().next();
      switch (faults.firstKey()) {
        case BAD_INPUT -> throw new InputException(message);
        case UNUSABLE -> throw new Unusable(message);
        case CLIENT -> throw new ClientFailure(message);
        case DAMAGED -> throw new IOException(message);
      }
    }
  }

  private void encode(DataOutput out) throws IOException {
    out.writeInt(points.size());
    for (Map.Entry<Integer, PointResult> entry : points.entrySet()) {
      out.writeInt(entry.getKey());
      entry.getValue().found.write(out);
      Binary.writeList(out, entry.getValue().ranges);
      out.writeDouble(entry.getValue().seconds);
    }

    out.writeInt(faults.size());
    for (Map.Entry<Fault, String> entry : faults.entrySet()) {
      Binary.writeText(out, entry.getKey().name());
      Binary.writeText(out, entry.getValue());
    }
    Binary.writeList(out, staged);
    Binary.writeList(out, fits);
  }

  private void decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    for (int left = in.getInt(); left > 0; left--) {
      points.put(
          in.getInt(),
          new PointResult(
              RoundResult.read(in), Binary.readList(in, WalkerFileRange::read), in.getDouble()));
    }

    for (int left = in.getInt(); left > 0; left--) {
      faults.put(Fault.valueOf(Binary.readText(in)), Binary.readText(in));
    }
    staged.addAll(Binary.readList(in, Checkpoint.Staged::read));
    fits.addAll(Binary.readList(in, GroupFit.Stored::read));
  }

  @Override
  public void write(Kryo kryo, Output output) {
    byte[] bytes = Binary.bytesOf(this::encode);
    output.writeInt(bytes.length);
    output.writeBytes(bytes);
  }

  @Override
  public void read(Kryo kryo, Input input) {
    decode(input.readBytes(input.readInt()));
  }

  @Override
  public void writeExternal(ObjectOutput out) throws IOException {
    Binary.writeBytes(out, Binary.bytesOf(this::encode));
  }

  @Override
  public void readExternal(ObjectInput in) throws IOException {
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    decode(bytes);
  }
}
