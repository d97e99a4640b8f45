package isst.windows;

import isst.density.Knots;
import isst.density.Ladder;
import isst.density.Stencil;
import isst.density.WindowWeights;
import isst.fitting.LogSums;
import isst.fitting.Matrices;
import isst.fitting.WeightedDraws;
import isst.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * Improves the weights of the nodes and of their windows, from the samples of one pass.
 *
 * <p>Only neighbouring cells are compared, as in Berg's multicanonical recursion. So no equilibrium
 * between distant basins is needed, and the weights keep their shape wherever a pass has no
 * samples.
 */
public final class WindowFit {
  /**
   * The ratio of two cells' counts gets weight ½ in the fit when the emptier has this many samples.
   */
  private static final double HALF_TRUSTED = 4;

  /**
   * A cell with few samples counts as holding at least this fraction of its target. This limits the
   * push toward it to a few kT in one pass.
   */
  private static final double MIN_FILLED = 0.01;

  private static final double FEW_SAMPLES = 10;

  /** The most that a log weight may move, unless its estimate rests on many samples. */
  private static final double MAX_CHANGE = 5;

  private static final double MANY_SAMPLES = 30;

  /** A window is split if one of this many slices of it holds most of its samples. */
  private static final int SLICES = 16;

  private static final double MAX_IN_SLICE = 0.6;

  private final Ladder ladder;
  private final double[] logWeights;
  private final WindowWeights windows;
  private final double ceiling;
  private final List<WindowSample> samples;
  private final Lattice lattice;
  private final Stencil[] stencils;
  private final int[] cells;

  /**
   * The improved weights.
   *
   * @param change the corrections to the spline coefficients, node after node, each with zero mean
   */
  public record Result(double[] logWeights, WindowWeights windows, double[] change) {}

  /**
   * Prepares to fit samples that were taken under the given weights.
   *
   * @param ceiling the log weight of a window, in kT, above which walkers are pushed no further
   */
  public WindowFit(
      Ladder ladder,
      double[] logWeights,
      WindowWeights windows,
      double ceiling,
      List<WindowSample> samples) {
    this.ladder = ladder;
    this.logWeights = logWeights;
    this.windows = windows;
    this.ceiling = ceiling;
    this.samples = samples;
    lattice = new Lattice(windows);
    stencils = new Stencil[samples.size()];
    for (int n = 0; n < stencils.length; n++) {
      stencils[n] = new Stencil(windows.grid());
      stencils[n].moveTo(samples.get(n).observables());
    }
    cells = Arrays.stream(stencils).mapToInt(lattice::cellOf).toArray();
  }

  /**
   * Returns the new weights.
   *
   * @param mixed whether the pass was long enough for walkers to visit every known basin
   * @param gain the fraction of each correction to the windows' weights that is applied
   */
  public Result improve(boolean mixed, double gain) {
    int nodes = ladder.size();
    double[][] corrections = new double[nodes][];
    double[][] surfaces = new double[nodes][];
    Share[] unbiased = new Share[nodes];
    Share[] windowed = new Share[nodes];
    for (int node = 0; node < nodes; node++) {
      double[] old = windows.byNode().get(node);
      corrections[node] = correction(node, old);
      surfaces[node] = Matrices.plus(old, gain, corrections[node]);
      unbiased[node] = Share.of(logTerms(node));
      windowed[node] = Share.of(logTerms(node, surfaces[node]));
    }
    double logTotal = logTotal(unbiased, windowed);
    double[] newLogWeights = new double[nodes];
    for (int node = 0; node < nodes; node++) {
      double target =
          logTotal + StrictMath.log(ladder.targetShare(node) / (1 + WindowWeights.SHARE));
      double rise = unbiased[node].moveTo(target);
      double lift = windowed[node].moveTo(target + StrictMath.log(WindowWeights.SHARE));
      double lowest = lattice.lowestOf(surfaces[node]) + lift;
      // Until walkers mix, limit the unbiased state's weight. If it outweighed the windows in a
      // basin that no walker has reached, that basin would become a trap.
      rise = mixed ? rise : Math.min(rise, lowest + StrictMath.log(lattice.cells()));
      double shift = lift - rise - Math.max(0, lowest - rise - ceiling);
      newLogWeights[node] = logWeights[node] + rise;
      surfaces[node] = Arrays.stream(surfaces[node]).map(c -> c + shift).toArray();
    }
    return new Result(
        ladder.normalise(newLogWeights),
        new WindowWeights(windows.grid(), List.of(surfaces)),
        Arrays.stream(corrections).flatMapToDouble(Arrays::stream).toArray());
  }

  private static double logTotal(Share[] unbiased, Share[] windowed) {
    return LogSums.of(
        Stream.of(unbiased, windowed).flatMap(Arrays::stream).mapToDouble(Share::log).toArray());
  }

  /**
   * The logarithm of a state's unnormalised share of the samples, and its effective sample size.
   */
  private record Share(double log, double samples) {
    static Share of(double[] logTerms) {
      double top = Arrays.stream(logTerms).max().orElseThrow();
      if (top == Double.NEGATIVE_INFINITY) {
        return new Share(top, 0);
      }
      double[] terms = Arrays.stream(logTerms).map(log -> FastMath.exp(log - top)).toArray();
      return new Share(top + FastMath.log(Matrices.sum(terms)), WeightedDraws.effectiveSize(terms));
    }

    /**
     * Returns the change in log weight that reaches {@code target}. Few samples underestimate a
     * share, so then the increase is capped.
     */
    double moveTo(double target) {
      return samples >= MANY_SAMPLES ? target - log : Math.min(MAX_CHANGE, target - log);
    }
  }

  /**
   * Returns, at each sample, the log fraction of the sampled density due to a node's unbiased
   * state.
   */
  private double[] logTerms(int node) {
    double logCoefficient = StrictMath.log(ladder.quadrature()[node]) + logWeights[node];
    double beta = ladder.nodes()[node];
    return samples.stream().mapToDouble(each -> logCoefficient + each.logWeight(beta)).toArray();
  }

  /**
   * Returns, at each sample, the log of a node's windowed term over the sampled density, if the
   * node had the spline coefficients {@code surface}.
   */
  private double[] logTerms(int node, double[] surface) {
    double[] terms = logTerms(node);
    for (int n = 0; n < terms.length; n++) {
      double bias = stencils[n].of(surface) - stencils[n].wall();
      terms[n] = Double.isFinite(bias) ? terms[n] + bias : Double.NEGATIVE_INFINITY;
    }
    return terms;
  }

  /** Returns the change of a node's surface that would level its windows' histogram. */
  private double[] correction(int node, double[] surface) {
    Share[] counts = byCell(logTerms(node, surface));
    double windowed = WindowWeights.SHARE / (1 + WindowWeights.SHARE);
    double target = samples.size() * windowed * ladder.targetShare(node) / counts.length;
    double floor = StrictMath.log(MIN_FILLED * target);

    double[] heights = lattice.valuesOf(surface);
    double[] rises = new double[lattice.neighbours.size()];
    double[] weights = new double[rises.length];
    for (int p = 0; p < rises.length; p++) {
      int[] pair = lattice.neighbours.get(p);
      Share from = counts[pair[0]];
      Share to = counts[pair[1]];
      double poorer = Math.min(from.samples, to.samples);
      boolean inGuard = lattice.wallAt(pair[0]) + lattice.wallAt(pair[1]) > 0;
      double least = poorer < FEW_SAMPLES ? floor : Double.NEGATIVE_INFINITY;
      rises[p] = Math.max(least, from.log) - Math.max(least, to.log);
      // Do not push walkers into a barely sampled guard interval, or above the ceiling.
      boolean unwanted =
          (inGuard && poorer < FEW_SAMPLES) || heights[pair[rises[p] > 0 ? 1 : 0]] >= ceiling;
      double evidence = Math.max(poorer, Math.min(0.5, from.samples + to.samples));
      weights[p] = unwanted ? 0 : evidence / (evidence + HALF_TRUSTED);
    }
    double[] fitted = lattice.fit(rises, weights);
    double mean = Matrices.sum(fitted) / fitted.length;
    return Arrays.stream(fitted).map(c -> c - mean).toArray();
  }

  /** Returns what each cell would hold if there were no wall. */
  private Share[] byCell(double[] logTerms) {
    double[] tops = new double[lattice.cells()];
    Arrays.fill(tops, Double.NEGATIVE_INFINITY);
    int[] counted =
        IntStream.range(0, cells.length)
            .filter(n -> cells[n] >= 0 && logTerms[n] > -Math.sqrt(Model.FORBIDDEN))
            .toArray();
    for (int n : counted) {
      tops[cells[n]] = Math.max(tops[cells[n]], logTerms[n]);
    }
    double[] sums = new double[tops.length];
    double[] squares = new double[tops.length];
    for (int n : counted) {
      double term = FastMath.exp(logTerms[n] - tops[cells[n]]);
      sums[cells[n]] += term;
      squares[cells[n]] += term * term;
    }
    Share[] shares = new Share[tops.length];
    Arrays.setAll(
        shares,
        c ->
            new Share(
                tops[c] + FastMath.log(sums[c]) + lattice.wallAt(c),
                sums[c] > 0 ? sums[c] * sums[c] / squares[c] : 0));
    return shares;
  }

  /**
   * Returns a window whose samples crowd into a narrow peak, as happens next to a bound on the
   * energy. Windows are split only if there is one observable and it does not go round a circle.
   */
  public OptionalInt windowToSplit() {
    Knots knots = windows.grid().get(0);
    if (windows.grid().size() > 1 || knots.isClosed()) {
      return OptionalInt.empty();
    }
    double[][] counts = new double[knots.intervals()][SLICES];
    for (int n = 0; n < cells.length; n++) {
      if (stencils[n].wall() == 0) {
        double place = stencils[n].places[0];
        int window = knots.intervalAt(place);
        counts[window][Math.min(SLICES - 1, (int) ((place - window) * SLICES))]++;
      }
    }
    double usual = (double) cells.length / counts.length;
    return IntStream.range(0, counts.length)
        .filter(
            window ->
                Arrays.stream(counts[window]).max().orElseThrow()
                    > Math.max(usual, MAX_IN_SLICE * Matrices.sum(counts[window])))
        .findFirst();
  }
}
