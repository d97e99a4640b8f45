package isst.estimate;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** All the sums over some samples, by group of walkers and block of time. */
public final class Sums implements Binary.Writable {
  /** The bin of a sample that is outside a histogram. */
  static final int OUTSIDE = -1;

  /** The level of the blocks of time: see {@link Grouping}. */
  private int level;

  /** The moments, then a table for each histogram, with one sum for each reported β. */
  private final List<SumTable> tables;

  private final EnergyCounts energies;

  /** Creates empty sums, for samples up to so many observations into a stage. */
  public Sums(Layout layout, long observations) {
    Observation observation = layout.observation();
    level = layout.grouping().level(observations);
    tables = new ArrayList<>(List.of(new SumTable(layout.countPlace() + 1)));
    observation.histograms().forEach(each -> tables.add(new SumTable(observation.betas().length)));
    energies = new EnergyCounts(observation.energies().bins());
  }

  private Sums(int level, List<SumTable> tables, EnergyCounts energies) {
    this.level = level;
    this.tables = tables;
    this.energies = energies;
  }

  /** Adds other sums of the same layout to these. The order of such merges changes no bit. */
  public void addAll(Sums other) {
    if (other.level > level) {
      int doublings = other.level - level;
      tables.replaceAll(table -> table.regrouped(key -> Grouping.coarsened(key, 0, doublings)));
      energies.coarsen(0, doublings);
      level = other.level;
    }
    int doublings = level - other.level;
    for (int i = 0; i < tables.size(); i++) {
      tables.get(i).addAll(other.tables.get(i), key -> Grouping.coarsened(key, 0, doublings));
    }
    energies.addAll(other.energies, doublings);
  }

  /** Whether these sums, as they were read, have the shape of a layout's. */
  public boolean fits(Layout layout, long observations) {
    Sums empty = new Sums(layout, observations);
    List<Histogram> histograms = layout.observation().histograms();
    return level == empty.level
        && tables.size() == empty.tables.size()
        && IntStream.range(0, tables.size())
            .allMatch(i -> tables.get(i).width() == empty.tables.get(i).width())
        && IntStream.range(0, histograms.size())
            .allMatch(
                h ->
                    Arrays.stream(Grouping.binsOf(histogram(h)))
                        .allMatch(bin -> bin >= OUTSIDE && bin < histograms.get(h).bins()))
        && energies.fits(layout.observation().energies().bins());
  }

  int blockOf(long observation) {
    return (int) (observation >> level);
  }

  SumTable moments() {
    return tables.get(0);
  }

  SumTable histogram(int index) {
    return tables.get(1 + index);
  }

  EnergyCounts energies() {
    return energies;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeInt(level);
    Binary.writeList(out, tables);
    energies.write(out);
  }

  /** Reads what {@link #write} wrote. */
  public static Sums read(ByteBuffer in) {
    return new Sums(in.getInt(), Binary.readList(in, SumTable::read), EnergyCounts.read(in));
  }
}
