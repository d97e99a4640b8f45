package isst.spark.store;

import isst.engine.RunState;
import isst.experiment.Experiment;
import isst.input.Binary;
import isst.spark.config.Job;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A whole job between two rounds.
 *
 * @param rounds how many have been committed. Short ones that share a checkpoint count as one.
 * @param seconds the time that they took
 * @param staged the files of samples and frames from the last round, to be moved into place
 */
public record Checkpoint(int rounds, double seconds, List<Point> points, List<Staged> staged) {

  /**
   * One point of the job.
   *
   * @param ranges where its walkers are, in order of id
   * @param place where {@link FinishedPoints} has stored it, if it has not changed since
   */
  public record Point(
      RunState state,
      List<WalkerFileRange> ranges,
      ModelFingerprint fingerprint,
      Optional<FinishedPoints.Place> place)
      implements Binary.Writable {
    // The first byte of a point's part says what follows.
    private static final int NOTHING = 0;
    private static final int CONTENTS = 1;
    private static final int PLACE = 2;

    static Point start(Experiment experiment) {
      return new Point(
          RunState.start(experiment), List.of(), ModelFingerprint.NONE, Optional.empty());
    }

    @Override
    public void write(DataOutput out) throws IOException {
      if (state.isAtStart()) {
        out.writeByte(NOTHING);
      } else if (place.isPresent()) {
        out.writeByte(PLACE);
        place.get().write(out);
      } else {
        out.writeByte(CONTENTS);
        writeContents(out);
      }
    }

    private static Point read(ByteBuffer in, Experiment experiment, int format, Opener opener)
        throws IOException {
      return switch (format < 3 ? CONTENTS : Binary.count(in.get(), PLACE)) {
        case NOTHING -> start(experiment);
        case PLACE -> opener.open(FinishedPoints.Place.read(in), experiment);
        default -> readContents(in, experiment, format);
      };
    }

    void writeContents(DataOutput out) throws IOException {
      state.write(out);
      Binary.writeList(out, ranges);
      fingerprint.write(out);
    }

    static Point readContents(ByteBuffer in, Experiment experiment, int format) {
      Point point =
          new Point(
              RunState.read(in, experiment, format),
              Binary.readList(in, WalkerFileRange::read),
              format < 3 ? ModelFingerprint.NONE : ModelFingerprint.read(in),
              Optional.empty());
      int end = 0;
      for (WalkerFileRange range : point.ranges) {
        Binary.require(range.first() == end);
        end = range.end();
      }
      Binary.require(
          end == experiment.walkers() || (end == 0 && point.state.nextRound(1).startsWalkers()));
      return point;
    }
  }

  /** Reads a point that {@link FinishedPoints} has stored. */
  interface Opener {
    Point open(FinishedPoints.Place place, Experiment experiment) throws IOException;
  }

  /** A file that a task wrote, and the name that it takes once its round is committed. */
  public record Staged(String file, String destination) implements Binary.Writable {
    @Override
    public void write(DataOutput out) throws IOException {
      Binary.writeText(out, file);
      Binary.writeText(out, destination);
    }

    /** Reads what {@link #write} wrote. */
    public static Staged read(ByteBuffer in) {
      Staged staged =
          new Staged(
              Checkpoints.ownFile(Binary.readText(in)), Checkpoints.ownFile(Binary.readText(in)));
      Binary.require(
          staged.file.startsWith(Checkpoints.FOLDER + "/staged-")
              && SampleBlock.of(staged.destination).isPresent());
      return staged;
    }
  }

  /** Returns a job before its first round. */
  public static Checkpoint start(Job job) {
    List<Point> points =
        IntStream.range(0, job.size())
            .mapToObj(point -> Point.start(job.experiment(point)))
            .toList();
    return new Checkpoint(0, 0, points, List.of());
  }

  /** Returns a point's state. */
  public RunState state(int point) {
    return points.get(point).state;
  }

  /** Returns every point's state. */
  public List<RunState> states() {
    return points.stream().map(Point::state).toList();
  }

  /** Whether every point is finished. */
  public boolean isFinished() {
    return points.stream().allMatch(point -> point.state.isFinished());
  }

  /** A heading, and then each point. */
  List<Binary.Writable> parts() {
    Binary.Writable heading =
        out -> {
          out.writeInt(rounds);
          out.writeDouble(seconds);
          Binary.writeList(out, staged);
        };
    return Stream.concat(Stream.of(heading), points.stream()).toList();
  }

  static Checkpoint read(List<ByteBuffer> parts, Job job, int format, Opener opener)
      throws IOException {
    if (parts.size() != 1 + job.size()) {
      throw new IllegalArgumentException("the checkpoint is of another job");
    }
    List<Point> points = new ArrayList<>();
    for (int point = 0; point < job.size(); point++) {
      points.add(Point.read(parts.get(1 + point), job.experiment(point), format, opener));
    }
    ByteBuffer heading = parts.get(0);
    return new Checkpoint(
        heading.getInt(), heading.getDouble(), points, Binary.readList(heading, Staged::read));
  }
}
