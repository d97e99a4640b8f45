package isst.spark.store;

import isst.ensemble.Tally;
import isst.experiment.Experiment;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;

/**
 * Where the finished points of a sweep are stored, so that checkpoints need not write them again
 * and the driver need not hold their sums. A file holds the points that finished in one round.
 */
public record FinishedPoints(Folder folder) {
  static final String PREFIX = Checkpoints.FOLDER + "/points-";

  /** Where one point is, and in which format. */
  public record Place(String file, long offset, int length, int format) implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      Binary.writeText(out, file);
      out.writeLong(offset);
      out.writeInt(length);
      out.writeInt(format);
    }

    static Place read(ByteBuffer in) {
      Place place =
          new Place(
              Checkpoints.ownFile(Binary.readText(in)),
              in.getLong(),
              in.getInt(),
              Binary.count(in.getInt(), Envelope.FORMAT));
      Binary.require(place.file.startsWith(PREFIX) && place.offset >= 0 && place.length > 0);
      return place;
    }
  }

  /** Stores the finished points that are not yet here, and returns the checkpoint without them. */
  Checkpoint takeFinished(Checkpoint checkpoint) throws IOException {
    List<Checkpoint.Point> points = new ArrayList<>(checkpoint.points());
    int[] finished =
        IntStream.range(0, points.size())
            .filter(i -> points.get(i).place().isEmpty() && points.get(i).state().isFinished())
            .toArray();
    if (points.size() == 1 || finished.length == 0) {
      return checkpoint;
    }
    String file = PREFIX + UUID.randomUUID() + ".bin";
    try (FSDataOutputStream out = folder.create(file, false)) {
      for (int i : finished) {
        long offset = out.getPos();
        Envelope.writeSealed(out, points.get(i)::writeContents);
        Place place =
            new Place(file, offset, Math.toIntExact(out.getPos() - offset), Envelope.FORMAT);
        points.set(i, unloaded(points.get(i), place));
      }
      Folder.closeDurably(out);
    }
    return new Checkpoint(checkpoint.rounds(), checkpoint.seconds(), points, checkpoint.staged());
  }

  /** Returns a stored point, after checking all of it. */
  Checkpoint.Point open(Place place, Experiment experiment) throws IOException {
    return unloaded(read(place, experiment), place);
  }

  private Checkpoint.Point unloaded(Checkpoint.Point point, Place place) {
    Experiment experiment = point.state().experiment();
    Supplier<Tally> stored =
        () -> {
          try {
            return read(place, experiment).state().tally();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    return new Checkpoint.Point(
        point.state().withTallyFrom(stored),
        point.ranges(),
        point.fingerprint(),
        Optional.of(place));
  }

  private Checkpoint.Point read(Place place, Experiment experiment) throws IOException {
    String file = folder.describe(place.file);
    try (FSDataInputStream in = folder.open(place.file)) {
      in.seek(place.offset);
      return Checkpoint.Point.readContents(
          Envelope.unseal(in.readNBytes(place.length), file), experiment, place.format);
    } catch (EOFException
        | BufferUnderflowException
        | IllegalArgumentException
        | IndexOutOfBoundsException e) {
      throw new Damaged(file, "it is cut short, or its contents make no sense");
    }
  }
}
