package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** All the sums over some samples, by group of walkers and block of time. */
public final class Sums implements Binary.Writable {
  /** The bin of a sample that is outside a histogram. */
  static final int OUTSIDE = -1;

  /** log₂ of the number of observations in a block of time: see {@link SampleGrouping}. */
  private int log2BlockLength;

  /**
   * The tables, in order: the moments; each histogram, with one sum per reported β; the visits to
   * windows, the angles and the moments of the elements, each if there are any. Format 1 has no
   * table of angles.
   */
  private final List<SumTable> tables;

  private final EnergyCounts energies;
  private final Marginals marginals;
  private final PrioritySample draws;

  /**
   * Creates empty sums, with blocks long enough for {@code observations} observations per walker.
   */
  public Sums(SumIndex index, long observations) {
    Observation observation = index.observation();
    log2BlockLength = index.grouping().log2BlockLength(observations);
    tables = new ArrayList<>(List.of(new SumTable(index.width())));
    observation.histograms().forEach(each -> tables.add(new SumTable(observation.betas().length)));
    observation.windows().ifPresent(grid -> tables.add(new SumTable(1)));
    if (!observation.angles().isEmpty()) {
      tables.add(new SumTable(AngleIndex.of(index).width()));
    }
    observation
        .elements()
        .ifPresent(all -> tables.add(new SumTable(all.indexWithin(index).width())));
    energies = new EnergyCounts(observation.energies().bins());
    marginals = new Marginals();
    draws = new PrioritySample(observation.keptSamples());
  }

  private Sums(
      int log2BlockLength,
      List<SumTable> tables,
      EnergyCounts energies,
      Marginals marginals,
      PrioritySample draws) {
    this.marginals = marginals;
    this.draws = draws;
    this.log2BlockLength = log2BlockLength;
    this.tables = tables;
    this.energies = energies;
  }

  /** Adds other sums of the same index to these. The order of such merges changes no bit. */
  public void addAll(Sums other) {
    if (other.log2BlockLength > log2BlockLength) {
      int doublings = other.log2BlockLength - log2BlockLength;
      tables.replaceAll(old -> old.regrouped(key -> SampleGrouping.coarsened(key, 0, doublings)));
      energies.coarsen(0, doublings);
      log2BlockLength = other.log2BlockLength;
    }
    int doublings = log2BlockLength - other.log2BlockLength;
    for (int i = 0; i < Math.min(tables.size(), other.tables.size()); i++) {
      tables.get(i).addAll(other.tables.get(i), key -> SampleGrouping.coarsened(key, 0, doublings));
    }
    energies.addAll(other.energies, doublings);
    marginals.addAll(other.marginals);
    draws.addAll(other.draws);
  }

  /** Whether sums read from storage have the layout that {@code index} expects. */
  public boolean fits(SumIndex index, long observations) {
    Sums empty = new Sums(index, observations);
    List<Histogram> histograms = index.observation().binnings();
    return log2BlockLength == empty.log2BlockLength
        && tables.size() > histograms.size()
        && tables.size() <= empty.tables.size()
        && IntStream.range(0, tables.size())
            .allMatch(i -> tables.get(i).width() == empty.tables.get(i).width())
        && IntStream.range(0, histograms.size())
            .allMatch(
                h ->
                    Arrays.stream(SampleGrouping.binsOf(histogram(h)))
                        .allMatch(bin -> bin >= OUTSIDE && bin < histograms.get(h).bins()))
        && energies.fits(index.observation().energies().bins())
        && marginals.fits(index)
        && draws.fits(index);
  }

  int blockOf(long observation) {
    return (int) (observation >> log2BlockLength);
  }

  SumTable moments() {
    return tables.get(0);
  }

  SumTable histogram(int index) {
    return tables.get(1 + index);
  }

  Optional<SumTable> angles(SumIndex index) {
    int place = 1 + index.observation().binnings().size();
    return place < tables.size() && !index.observation().angles().isEmpty()
        ? Optional.of(tables.get(place))
        : Optional.empty();
  }

  /** The moments of the elements, which the pass must observe. */
  SumTable elementMoments() {
    return tables.get(tables.size() - 1);
  }

  /** Returns a view in which those are the only moments. */
  Sums ofElements() {
    return new Sums(log2BlockLength, List.of(elementMoments()), energies, new Marginals(), draws);
  }

  EnergyCounts energies() {
    return energies;
  }

  Marginals marginals() {
    return marginals;
  }

  PrioritySample draws() {
    return draws;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(log2BlockLength);
    Binary.writeList(out, tables);
    energies.write(out);
    marginals.write(out);
    draws.write(out);
  }

  /** Reads what {@link #write} wrote, in the given version of the stored format. */
  public static Sums read(ByteBuffer in, int format) {
    return new Sums(
        in.getInt(),
        Binary.readList(in, bytes -> SumTable.read(bytes, format)),
        EnergyCounts.read(in, format),
        format > 1 ? Marginals.read(in) : new Marginals(),
        format > 1 ? PrioritySample.read(in) : new PrioritySample(0));
  }
}
