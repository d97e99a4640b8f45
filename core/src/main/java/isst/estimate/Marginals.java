package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** A {@link QuantileSketch} for each column at each reported β that has had any weight. */
final class Marginals implements Binary.Writable {
  /** The coldest reported β is the posterior, so its sketches get more bins than the others. */
  static final int COLDEST_BINS = 1024;

  static final int WARMER_BINS = 256;

  /** A sketch for each column, keyed by the index of the reported β. */
  private final SortedMap<Integer, List<QuantileSketch>> sketches = new TreeMap<>();

  private static int binsAt(SumIndex index, int reported) {
    return index.reported(reported) == index.coldest() ? COLDEST_BINS : WARMER_BINS;
  }

  /** Returns an upper bound on the bytes that the sketches of a pass take. */
  static double bytes(SumIndex index) {
    double bins = COLDEST_BINS + WARMER_BINS * (index.observation().betas().length - 1.0);
    return bins * index.columns().size() * QuantileSketch.BYTES_PER_BIN;
  }

  /**
   * Returns the sketches at a reported β, creating them if need be. The caller must add a value to
   * each, because an empty sketch cannot be read back.
   */
  List<QuantileSketch> open(SumIndex index, int reported, double[] centre) {
    return sketches.computeIfAbsent(
        reported,
        key ->
            Arrays.stream(centre, 0, index.columns().size())
                .mapToObj(each -> new QuantileSketch(binsAt(index, reported), each))
                .toList());
  }

  Optional<QuantileSketch> find(int reported, int column) {
    return Optional.ofNullable(sketches.get(reported)).map(columns -> columns.get(column));
  }

  void addAll(Marginals other) {
    other.sketches.forEach(
        (reported, theirs) -> {
          List<QuantileSketch> own =
              sketches.computeIfAbsent(
                  reported, key -> theirs.stream().map(QuantileSketch::emptyCopy).toList());
          for (int column = 0; column < own.size(); column++) {
            own.get(column).addAll(theirs.get(column));
          }
        });
  }

  /** Whether sketches read from storage have the β, columns and bins that {@code index} expects. */
  boolean fits(SumIndex index) {
    return sketches.entrySet().stream()
        .allMatch(
            at ->
                index.observation().summaries().isPresent()
                    && at.getKey() < index.observation().betas().length
                    && at.getValue().size() == index.columns().size()
                    && at.getValue().stream()
                        .allMatch(sketch -> sketch.maxBins() == binsAt(index, at.getKey())));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(sketches.size());
    for (Map.Entry<Integer, List<QuantileSketch>> at : sketches.entrySet()) {
      out.writeInt(at.getKey());
      Binary.writeList(out, at.getValue());
    }
  }

  static Marginals read(ByteBuffer in) {
    Marginals marginals = new Marginals();
    for (int left = Binary.count(in.getInt(), Observation.MAX_BETAS); left > 0; left--) {
      marginals.sketches.put(
          Binary.count(in.getInt(), Observation.MAX_BETAS),
          Binary.readList(in, QuantileSketch::read));
    }
    return marginals;
  }
}
