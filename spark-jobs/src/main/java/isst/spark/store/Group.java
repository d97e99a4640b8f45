package isst.spark.store;

import isst.input.Binary;
import isst.input.CellTable;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.MurmurHash3;

/**
 * The rows of a table that have one key, as a run has stored them.
 *
 * @param digest a hash of their cells, in any order of the rows
 */
public record Group(String key, int digest, Records.Place place) implements Binary.Writable {
  /** A fit holds its rows several times over, beside the other tasks of its executor. */
  private static final int MOST_MEGABYTES = 32;

  /** Stores a group's rows. */
  public static Group store(String key, CellTable rows, Records.Writer writer) throws IOException {
    int digest = rows.titles().hashCode();
    for (CellTable.Row row : rows.rows()) {
      digest += MurmurHash3.hash32x86(Binary.bytesOf(out -> Binary.writeTexts(out, row.cells())));
    }
    return new Group(key, digest, writer.add(rows));
  }

  /** Returns groups in the order of their keys: by value if all are numbers, and else as text. */
  public static List<Group> sorted(List<Group> groups) {
    boolean areNumbers =
        groups.stream().allMatch(group -> group.key.matches("(-?\\d{1,30}(\\.\\d+)?)?"));
    Comparator<Group> asText = Comparator.comparing(Group::key);
    Comparator<Group> byValue =
        Comparator.comparing(group -> new BigDecimal(group.key.isEmpty() ? "0" : group.key));
    return groups.stream().sorted(areNumbers ? byValue.thenComparing(asText) : asText).toList();
  }

  /** Returns why the group cannot be fitted, if that is known without reading its rows. */
  public Optional<String> obstacle(String by) {
    if (key.isEmpty()) {
      return Optional.of("These rows have no value of " + by + ".");
    } else if (place.length() > MOST_MEGABYTES << 20) {
      return Optional.of(
          "The rows take more than %s MB, so fit them in a run of their own."
              .formatted(MOST_MEGABYTES));
    }
    return Optional.empty();
  }

  /** Reads the rows. */
  public CellTable rows(Records.Reader reader) throws IOException {
    return reader.read(
        place,
        in -> {
          byte[] bytes = new byte[in.remaining()];
          in.get(bytes);
          return CellTable.read(place.file(), bytes);
        });
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeText(out, key);
    out.writeInt(digest);
    place.write(out);
  }

  /** Reads what {@link #write} wrote. */
  public static Group read(ByteBuffer in) {
    return new Group(Binary.readText(in), in.getInt(), Records.Place.read(in));
  }
}
