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
  /** The coldest reported β is the posterior, and is drawn more finely than those on the way. */
  static final int COLDEST_BINS = 1024;

  static final int WARMER_BINS = 256;

  /** By the number of the reported β: a sketch for each column. */
  private final SortedMap<Integer, List<QuantileSketch>> sketches = new TreeMap<>();

  private static int binsAt(SumIndex index, int reported) {
    return index.reported(reported) == index.coldest() ? COLDEST_BINS : WARMER_BINS;
  }

  /** An upper bound on the bytes that an index's sketches take. */
  static double bytes(SumIndex index) {
    double bins = COLDEST_BINS + WARMER_BINS * (index.observation().betas().length - 1.0);
    return bins * index.columns().size() * QuantileSketch.BYTES_PER_BIN;
  }

  /** Returns the sketches at a reported β, to each of which the caller must add a value. */
  List<QuantileSketch> open(SumIndex index, int reported, double[] centre) {
    return sketches.computeIfAbsent(
        reported,
        key ->
            Arrays.stream(centre)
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

  /** Whether these sketches, as they were read, have the shape of an index's. */
  boolean fits(SumIndex index) {
    return sketches.entrySet().stream()
        .allMatch(
            at ->
                index.observation().summaries().isPresent()
                    && at.getKey() < index.observation().betas().length
                    && at.getValue().size() == index.columns().size()
                    && at.getValue().stream()
                        .allMatch(sketch -> sketch.mostBins() == binsAt(index, at.getKey())));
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
