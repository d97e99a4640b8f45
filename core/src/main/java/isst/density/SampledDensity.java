package isst.density;

import isst.fitting.Reference;
import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The unnormalised density that walkers sample. Immutable.
 *
 * <pre>
 * m(x) = exp(−U) Σ B_i ω_i exp(−β_i V)                        the ladder
 *      + exp(−U) Σ B_i ω_i exp(−β_i V + g_i(s) − wall(s))     windows along observables s
 *      + c_hot q_hot(x) + c_cold q_cold(x)                    densities that can be drawn from
 *      + Σ c_j q^(1−t_j) exp(−t_j (βV + U))                   paths from those to the ends
 * </pre>
 *
 * <p>A sample's weight at any β is exp(−βV − U) / m.
 *
 * @param exact at most one for each end, the hot end's first
 * @param paths likewise, each from the exact term at its end
 */
public record SampledDensity(
    LadderTerm tempered, Optional<WindowTerm> windows, List<ExactTerm> exact, List<PathTerm> paths)
    implements Binary.Writable {
  /** Returns the density of a ladder alone. */
  public static SampledDensity of(Ladder ladder, double[] logWeights) {
    return new SampledDensity(
        new LadderTerm(ladder, logWeights), Optional.empty(), List.of(), List.of());
  }

  /** Returns the density of plain sampling at one β. */
  public static SampledDensity at(double beta) {
    return of(Ladder.single(beta), new double[1]);
  }

  /** Returns the terms of the sum. Windows count only once they have weights. */
  List<Term> terms() {
    return Stream.of(
            Stream.of(tempered), weightedWindows().stream(), exact.stream(), paths.stream())
        .<Term>flatMap(terms -> terms)
        .toList();
  }

  Optional<WindowTerm> weightedWindows() {
    return windows.filter(term -> !term.weights().byNode().isEmpty());
  }

  /** Returns the exact term at one end of the ladder, if there is one. */
  public Optional<ExactTerm> exact(End end) {
    return exact.stream().filter(term -> term.end() == end).findFirst();
  }

  /** Returns the path to one end of the ladder, if there is one. */
  public Optional<PathTerm> path(End end) {
    return paths.stream().filter(term -> term.end() == end).findFirst();
  }

  /** Returns the β of the node at one end of the ladder. */
  public double betaAt(End end) {
    return tempered.ladder().nodes()[end.nodeOf(tempered.ladder())];
  }

  /** The number of nodes of all the terms. */
  public int nodes() {
    return tempered.ladder().size() + exact.size() + paths.stream().mapToInt(PathTerm::size).sum();
  }

  /** Returns the number of the exact node at an end, as {@link BatchDensity} numbers them. */
  public int exactNode(End end) {
    return tempered.ladder().size() + exact.indexOf(exact(end).orElseThrow());
  }

  /** Returns the number of the first node of the path to an end. Its other nodes follow. */
  public int firstPathNode(End end) {
    int before = end == End.HOT ? 0 : path(End.HOT).map(PathTerm::size).orElse(0);
    return tempered.ladder().size() + exact.size() + before;
  }

  /**
   * Whether walkers pass straight between the two exact nodes, and so reach both ends even if a gap
   * in the energy keeps them from crossing the ladder. They do not with windows, whose weights and
   * checks rest on real crossings.
   */
  public boolean joinsEnds() {
    return exact.size() == End.values().length && windows.isEmpty();
  }

  /**
   * Returns, for each node as {@link BatchDensity} numbers them, whether it is at the given end.
   */
  public boolean[] nodesAt(End end) {
    boolean[] atEnd = new boolean[nodes()];
    atEnd[end.nodeOf(tempered.ladder())] = true;
    exact(end).ifPresent(term -> atEnd[exactNode(end)] = true);
    return atEnd;
  }

  /**
   * Returns the log coefficients of the hot and the cold exact term; −∞ for a term that is absent.
   */
  public double[] logExactCoefficients() {
    return Stream.of(End.values())
        .mapToDouble(
            end ->
                exact(end)
                    .map(term -> term.logCoefficient(tempered))
                    .orElse(Double.NEGATIVE_INFINITY))
        .toArray();
  }

  public SampledDensity withLadder(Ladder ladder, double[] logWeights) {
    return new SampledDensity(new LadderTerm(ladder, logWeights), windows, exact, paths);
  }

  /** Returns this density, which must have windows, with other weights for them. */
  public SampledDensity withWindows(WindowWeights weights) {
    WindowTerm term = new WindowTerm(windows.orElseThrow().observables(), weights);
    return new SampledDensity(tempered, Optional.of(term), exact, paths);
  }

  /** Returns this density with the exact term at one end replaced, or removed. */
  public SampledDensity withExact(End end, Optional<ExactTerm> term) {
    return new SampledDensity(
        tempered,
        windows,
        Stream.of(End.values())
            .flatMap(each -> (each == end ? term : exact(each)).stream())
            .toList(),
        paths);
  }

  /** Returns this density with a path, and the exact term at which it starts, at one end. */
  public SampledDensity withPath(ExactTerm start, PathTerm path) {
    return new SampledDensity(
        tempered,
        windows,
        withExact(start.end(), Optional.of(start)).exact,
        Stream.of(End.values())
            .flatMap(end -> end == path.end() ? Stream.of(path) : path(end).stream())
            .toList());
  }

  @Override
  public void write(DataOutput out) throws IOException {
    tempered.write(out);
    if (windows.isPresent()) {
      windows.get().weights().write(out);
    }
    for (End end : End.values()) {
      Binary.writeOptional(out, exact(end));
    }
    for (ExactTerm start : exact) {
      Binary.writeOptional(out, path(start.end()));
    }
  }

  /**
   * Reads a stored density. The range of β and the observables are not stored, and come from this
   * one.
   */
  public SampledDensity read(ByteBuffer in, int dimension) {
    SampledDensity read =
        readLadder(in).readWindows(in).readExact(in, bytes -> Reference.read(bytes, dimension));
    for (ExactTerm start : read.exact) {
      Optional<PathTerm> path = Binary.readOptional(in, bytes -> PathTerm.read(bytes, start));
      read = path.isPresent() ? read.withPath(start, path.get()) : read;
    }
    return read;
  }

  /** Returns this density with stored nodes and weights. */
  public SampledDensity readLadder(ByteBuffer in) {
    Ladder ladder = tempered.ladder().withNodes(Binary.readDoubles(in));
    double[] logWeights = Binary.readDoubles(in);
    Binary.require(logWeights.length == ladder.size());
    return withLadder(ladder, logWeights);
  }

  /** Returns this density with stored weights for its windows, if it has windows. */
  public SampledDensity readWindows(ByteBuffer in) {
    if (windows.isEmpty()) {
      return this;
    }
    WindowWeights weights = WindowWeights.read(in);
    Binary.require(weights.grid().size() == windows.get().observables().size());
    Binary.require(
        weights.byNode().isEmpty() || weights.byNode().size() == tempered.ladder().size());
    return withWindows(weights);
  }

  /** Returns this density with stored exact terms, whose fits' layout depends on the format. */
  public SampledDensity readExact(ByteBuffer in, Function<ByteBuffer, Reference> readFit) {
    return new SampledDensity(
        tempered,
        windows,
        Stream.of(End.values())
            .flatMap(
                end ->
                    Binary.readOptional(in, bytes -> ExactTerm.read(bytes, end, readFit)).stream())
            .toList(),
        List.of());
  }
}
