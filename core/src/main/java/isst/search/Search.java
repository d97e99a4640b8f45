package isst.search;

import isst.ensemble.PointTable;
import isst.ensemble.Tally;
import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Folding;
import isst.fitting.Well;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The state of the search for wells.
 *
 * @param steepest the {@link SteepestPoints} that walkers have met since the last quenches
 * @param leads other positions from which to quench
 * @param wells the distinct wells that finished passes have found, by decreasing mass
 * @param folding the symmetries that are known, by which the cold end's wells are folded
 * @param spent the evaluations of finished passes
 * @param found what the pass that is under way has found
 */
public record Search(
    PointTable steepest,
    List<double[]> leads,
    List<Well> wells,
    Folding folding,
    long spent,
    FoundWells found)
    implements Tuning.State {
  /** The most wells that are kept for one β. */
  private static final int MAX_WELLS = 2_000;

  /** The limit on wells × dimension², because every task and checkpoint gets their matrices. */
  private static final int MAX_NUMBERS = 400_000;

  /** Returns a search that has not begun. */
  public static Search none() {
    return new Search(new PointTable(), List.of(), List.of(), Folding.NONE, 0, FoundWells.none());
  }

  /** Returns the most wells that are kept for one β. */
  static int capacity(Model model) {
    return Math.min(MAX_WELLS, MAX_NUMBERS / (model.dimension() * model.dimension()));
  }

  /** Returns each coordinate's period, which is infinite unless it is known to be periodic. */
  static double[] periodsOf(Model model) {
    return model
        .periods()
        .orElseGet(
            () ->
                DoubleStream.generate(() -> Double.POSITIVE_INFINITY)
                    .limit(model.dimension())
                    .toArray());
  }

  /** The evaluations so far. */
  public long evaluations() {
    return spent + found.evaluations();
  }

  @Override
  public Search after(Tally tally) {
    return new Search(
        steepest.plus(tally.points(SteepestPoints.TABLE)), leads, wells, folding, spent, found);
  }

  public Search withLeads(List<double[]> positions) {
    return new Search(steepest, positions, wells, folding, spent, found);
  }

  /** Returns this search with what one more round has found. */
  public Search plus(FoundWells more) {
    return new Search(steepest, leads, wells, folding, spent, found.plus(more));
  }

  /**
   * Returns this search with the pass's evaluations counted and its wells dropped, since those
   * belong to a slice's own search.
   */
  Search withCostOnly() {
    return new Search(steepest, leads, wells, folding, evaluations(), FoundWells.none());
  }

  /** Returns this search at the end of a pass: with its new wells, and no starts left to quench. */
  public Search endPass(Pass pass) {
    Model model = pass.experiment().model();
    double cold = pass.tuning().ladder().coldest();
    Folding now = folding.orLarger(found.folding());
    UnaryOperator<Well> fold = well -> well.beta() >= cold ? well.folded(now) : well;
    boolean refolds = now.copies() > folding.copies();
    List<Well> distinct = new ArrayList<>(refolds ? List.of() : wells);
    double[] periods = periodsOf(model);
    Stream.concat(
            refolds ? wells.stream() : Stream.empty(),
            found.wells().points().stream().map(packed -> Well.of(packed, model.dimension())))
        .map(fold)
        .sorted(HEAVIEST_FIRST)
        .forEach(well -> add(well, distinct, periods));
    List<Well> kept =
        distinct.stream()
            .sorted(HEAVIEST_FIRST)
            .collect(Collectors.groupingBy(Well::beta, TreeMap::new, Collectors.toList()))
            .values()
            .stream()
            .flatMap(peers -> peers.stream().limit(capacity(model)))
            .toList();
    return new Search(new PointTable(), List.of(), kept, now, evaluations(), FoundWells.none());
  }

  private static final Comparator<Well> HEAVIEST_FIRST =
      Comparator.comparingDouble(well -> -well.logMass());

  /** Adds a well to a list, or counts it as one more find of a well that is there. */
  private static void add(Well well, List<Well> distinct, double[] periods) {
    for (int i = 0; i < distinct.size(); i++) {
      if (distinct.get(i).coincides(well, periods)) {
        distinct.set(i, distinct.get(i).plus(well));
        return;
      }
    }
    distinct.add(well);
  }

  /** Returns the positions that wait to be quenched, the steepest first. */
  List<double[]> starts() {
    Stream<double[]> steep =
        steepest.points().stream()
            .sorted(Comparator.comparingDouble(point -> -point[0]))
            .map(point -> Arrays.copyOfRange(point, 1, point.length));
    return Stream.concat(steep, leads.stream()).toList();
  }

  /** Returns the wells at one of the β at which quenches were made, the heaviest first. */
  public List<Well> wellsAt(double beta) {
    return wells.stream().filter(well -> well.beta() == beta).toList();
  }

  /** Returns the wells at the cold end of a tuning's ladder, the heaviest first. */
  public List<Well> coldWells(Tuning tuning) {
    return wells.stream().filter(well -> well.beta() >= tuning.ladder().coldest()).toList();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    steepest.write(out);
    Binary.writeArrays(out, leads);
    Binary.writeList(out, wells);
    folding.write(out);
    out.writeLong(spent);
    found.write(out);
  }

  @Override
  public Search read(ByteBuffer in, Model model, int nodes) {
    int d = model.dimension();
    return new Search(
        PointTable.read(in),
        Binary.readArrays(in, d),
        Binary.readList(in, bytes -> Well.read(bytes, d)),
        Folding.read(in, d),
        in.getLong(),
        FoundWells.read(in));
  }
}
