package isst.ensemble;

import isst.estimate.Estimates;
import isst.estimate.ExactSums;
import isst.estimate.SumIndex;
import isst.estimate.SumTable;
import isst.estimate.Sums;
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
 * What some walkers have added up over some steps of a pass. Tallies of different walkers merge in
 * any order, and those of successive rounds are joined in order of time.
 *
 * <p>Besides the sums of the samples, it holds tables by name. Each belongs to the class that names
 * it, and only that class knows what its rows mean.
 */
public final class Tally implements Binary.Writable {
  /** The name of a table of sums, and the number of sums in each of its rows. */
  public record Statistic(String name, int width) {}

  /** The value about which moments are taken: of each column, and then of any elements. */
  public final double[] centre;

  /** The sums over whole chunks of samples, to which later rounds only add. */
  public final Sums closed;

  /**
   * Per-walker weights summed over walkers, keyed by step: each node's weight, then each node's
   * 1/Z.
   */
  public final SumTable history;

  /**
   * In a convergence study, each node's weight summed over a replicate, keyed by replicate and
   * step.
   */
  public final SumTable replicates;

  private final SortedMap<String, SumTable> statistics = new TreeMap<>();
  private final SortedMap<String, PointTable> points = new TreeMap<>();
  private Sums open;
  private SumTable latest;

  /**
   * Creates an empty tally, with blocks long enough for {@code observations} observations per
   * walker.
   */
  public Tally(SumIndex index, double[] centre, long observations) {
    this(
        centre,
        new Sums(index, observations),
        new SumTable(2 * index.ladder().size()),
        new SumTable(index.ladder().size()),
        new Sums(index, observations),
        new SumTable(2 * index.ladder().size()));
  }

  private Tally(
      double[] centre,
      Sums closed,
      SumTable history,
      SumTable replicates,
      Sums open,
      SumTable latest) {
    this.centre = centre;
    this.closed = closed;
    this.history = history;
    this.replicates = replicates;
    this.open = open;
    this.latest = latest;
  }

  /** Returns some values with zero in place of any that is not finite, as a centre needs. */
  public static double[] finiteOrZero(double[] values) {
    return Arrays.stream(values).map(value -> Double.isFinite(value) ? value : 0).toArray();
  }

  /** The sums over the last, unfinished chunks, whose samples the walkers still carry. */
  public Sums open() {
    return open;
  }

  /**
   * Per-walker weights at the last step, summed over walkers: each node's weight, then its share.
   */
  public ExactSums latest() {
    return latest.row(0);
  }

  /** Returns a named table of sums, which is empty at first. */
  public SumTable sums(Statistic statistic) {
    return statistics.computeIfAbsent(statistic.name, name -> new SumTable(statistic.width));
  }

  /** Returns a named table of points, which is empty at first. */
  public PointTable points(String name) {
    return points.computeIfAbsent(name, absent -> new PointTable());
  }

  /** Returns a named table of sums to read, without adding it to this tally if it is absent. */
  public SumTable find(Statistic statistic) {
    return statistics.getOrDefault(statistic.name, new SumTable(statistic.width));
  }

  /** Returns a named table of points to read, without adding it to this tally if it is absent. */
  public PointTable findPoints(String name) {
    return points.getOrDefault(name, new PointTable());
  }

  /** The round trips between the ends of the ladder, over all walkers. */
  public long roundTrips() {
    return (long) sums(RoundTrips.COUNT).value(0, 0);
  }

  /** Adds the tally of other walkers over the same steps. */
  public void addWalkers(Tally other) {
    addCumulative(other);
    open.addAll(other.open);
    latest.addAll(other.latest);
  }

  /** Adds the tally of the same walkers over the next steps, and returns this one. */
  public Tally addSteps(Tally later) {
    addCumulative(later);
    open = later.open;
    latest = later.latest;
    return this;
  }

  private void addCumulative(Tally other) {
    closed.addAll(other.closed);
    history.addAll(other.history);
    replicates.addAll(other.replicates);
    other.statistics.forEach(
        (name, table) -> sums(new Statistic(name, table.width())).addAll(table));
    other.points.forEach((name, table) -> points(name).addAll(table));
  }

  /**
   * Returns a copy of this tally with the sample sums of {@code other}, which reweighting produced.
   */
  public Tally withSumsOf(Tally other) {
    Tally copy = new Tally(other.centre, other.closed, history, replicates, other.open, latest);
    copy.statistics.putAll(statistics);
    return copy;
  }

  /** Returns the estimates, given that the tally covers every walker's observations so far. */
  public Estimates estimates(SumIndex index, long observations) {
    Sums all = new Sums(index, observations);
    all.addAll(closed);
    all.addAll(open);
    return new Estimates(index, centre, all, observations);
  }

  /**
   * Whether a tally read from storage has the layout expected after {@code observations} per
   * walker.
   */
  public boolean fits(SumIndex index, long observations) {
    int nodes = index.ladder().size();
    return centre.length == index.drawnValues()
        && closed.fits(index, observations)
        && open.fits(index, observations)
        && history.width() == 2 * nodes
        && replicates.width() == nodes
        && latest.width() == 2 * nodes;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, centre);
    for (Binary.Writable table : List.of(closed, history, replicates, open, latest)) {
      table.write(out);
    }
    for (Map<String, ? extends Binary.Writable> named : List.of(statistics, points)) {
      Binary.writeTexts(out, named.keySet());
      for (Binary.Writable table : named.values()) {
        table.write(out);
      }
    }
  }

  /** Reads what {@link #write} wrote. */
  public static Tally read(ByteBuffer in) {
    Tally tally =
        readUnnamed(Binary.readDoubles(in), Sums.read(in, Binary.FORMAT), in, Binary.FORMAT);
    for (String name : Binary.readList(in, Binary::readText)) {
      tally.statistics.put(name, SumTable.read(in, Binary.FORMAT));
    }
    for (String name : Binary.readList(in, Binary::readText)) {
      tally.points.put(name, PointTable.read(in));
    }
    return tally;
  }

  /**
   * Reads the history, replicates, open sums and latest weights, which follow the closed sums in
   * every format.
   */
  public static Tally readUnnamed(double[] centre, Sums closed, ByteBuffer in, int format) {
    return new Tally(
        centre,
        closed,
        SumTable.read(in, format),
        SumTable.read(in, format),
        Sums.read(in, format),
        SumTable.read(in, format));
  }
}
