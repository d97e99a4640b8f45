package isst.spark.store;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The samples that one task kept of one point in one round: so many walkers by so many samples of
 * each. The name of a file of samples or frames says which block it holds.
 *
 * @param from how many samples each walker had before these
 * @param to how many it has after them
 */
public record SampleBlock(int point, long from, long to, int first, int end)
    implements Binary.Writable {
  static final String SAMPLES = "samples";
  static final String FRAMES = Checkpoints.FOLDER + "/frames";

  private static final Pattern NAME =
      Pattern.compile(
          ".*/point-(\\d{4})-samples-(\\d{13})-(\\d{13})-walkers-(\\d{8})-(\\d{8})\\.(parquet|bin)");

  /** Returns the block that a file holds, if it is named as one. */
  public static Optional<SampleBlock> of(String file) {
    Matcher name = NAME.matcher(file);
    return name.matches()
        ? Optional.of(
            new SampleBlock(
                Integer.parseInt(name.group(1)),
                Long.parseLong(name.group(2)),
                Long.parseLong(name.group(3)),
                Integer.parseInt(name.group(4)),
                Integer.parseInt(name.group(5))))
        : Optional.empty();
  }

  /** Returns the blocks that files hold, by point, in order of time and then of walker. */
  static Map<Integer, List<SampleBlock>> byPoint(Collection<String> files) {
    return files.stream()
        .sorted()
        .map(SampleBlock::of)
        .flatMap(Optional::stream)
        .collect(Collectors.groupingBy(SampleBlock::point));
  }

  boolean holds(int walker) {
    return first <= walker && walker < end;
  }

  /** The number of samples of each walker. */
  public int length() {
    return Math.toIntExact(to - from);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(point);
    out.writeLong(from);
    out.writeLong(to);
    out.writeInt(first);
    out.writeInt(end);
  }

  /** Reads what {@link #write} wrote. */
  public static SampleBlock read(ByteBuffer in) {
    return new SampleBlock(in.getInt(), in.getLong(), in.getLong(), in.getInt(), in.getInt());
  }

  /** The name of the file with the samples. */
  public String samplesFile() {
    return SAMPLES + "/" + stem() + ".parquet";
  }

  String framesFile() {
    return FRAMES + "/" + stem() + ".bin";
  }

  private String stem() {
    return String.format(
        Locale.ROOT,
        "point-%04d-samples-%013d-%013d-walkers-%08d-%08d",
        point,
        from,
        to,
        first,
        end);
  }
}
