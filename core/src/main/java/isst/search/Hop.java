package isst.search;

import isst.experiment.Pass;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.Folding;
import isst.fitting.HotMarginals;
import isst.fitting.Matrices;
import isst.fitting.Well;
import isst.model.Model;
import isst.model.Randomness;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * Finds a start for a quench, in the way that rival wells usually differ: in a coordinate or two,
 * such as a period or a location. It redraws those coordinates of a known well many times, and
 * takes the draw of lowest energy. Not thread-safe.
 */
final class Hop {
  /** The fraction of hops that have no parent, and redraw every coordinate. */
  private static final double FRESH = 0.2;

  /**
   * The fraction that change their coordinates by strides, which favour the parent's neighbours.
   */
  private static final double STRIDING = 0.15;

  /** The fraction that change a second coordinate too. */
  private static final double PAIRED = 0.3;

  /**
   * Fresh, striding and paired hops screen this many times fewer draws. More would add little to
   * their chance, whereas along one axis it grows in proportion.
   */
  private static final double FEWER_DRAWS = 8;

  /** The fraction that allow for relaxing when they compare their draws: see {@link #score}. */
  private static final double RELAXING = 0.65;

  /** The fraction of the choices of a coordinate that ignore how narrow the wells are. */
  private static final double EVEN = 0.25;

  /** Hops take turns at this many numbers of draws, from few to many. */
  private static final int SIZES = 8;

  /** A hop may screen this many draws, however wide the wells are. */
  private static final double FEW_DRAWS = 16;

  /**
   * A draw would slide back into its parent if its rise above the parent's minimum exceeds this
   * fraction of the rise that the parent's curvature predicts.
   */
  private static final double CLIMBED = 0.25;

  private final double beta;
  private final double hopeless;
  private final List<Well> wells;
  private final Folding folding;
  private final HotMarginals marginals;
  private final double[] periods;
  private final double[] usualWidths;
  private final int maxDraws;
  private final ModelSurface surface;
  private final double[] drawsToHit;

  /** The probability that each coordinate is the one to be redrawn. */
  private final double[] choices;

  /**
   * Prepares a pass's hops.
   *
   * @param usualWidths each coordinate's scale at the cold end, for a start that has no parent
   * @param hopeless a quench may give up if it stays this many kT above the heaviest well
   */
  Hop(Pass pass, double[] usualWidths, int maxDraws, double hopeless, ModelSurface surface) {
    this.usualWidths = usualWidths;
    this.maxDraws = maxDraws;
    this.surface = surface;
    Tuning tuning = pass.tuning();
    Model model = pass.experiment().model();
    beta = tuning.ladder().coldest();
    this.hopeless = hopeless;
    wells = tuning.get(Search.class).coldWells(tuning);
    folding = tuning.get(Search.class).folding();
    marginals = tuning.get(Hops.class).marginals().orElseThrow();
    periods = Search.periodsOf(model);
    drawsToHit = marginals.drawsToHit(wells);
    // What is narrow in one element of an array may be so in another, in a well not yet found.
    for (int[] array : new Families(model).arrays()) {
      double narrowest = Arrays.stream(array).mapToDouble(k -> drawsToHit[k]).max().orElseThrow();
      Arrays.stream(array).forEach(k -> drawsToHit[k] = Math.sqrt(drawsToHit[k] * narrowest));
    }
    double[] roots = Arrays.stream(drawsToHit).map(Math::sqrt).toArray();
    double total = Matrices.sum(roots);
    choices =
        Arrays.stream(roots).map(root -> (1 - EVEN) * root / total + EVEN / roots.length).toArray();
  }

  /** Returns a quench from a given position. */
  Quench from(double[] start, Randomness random) {
    return quench(start, usualWidths, random);
  }

  /** Returns the most draws that the hops of a pass screen, on average. */
  static int meanDraws(int maxDraws) {
    return 1 + IntStream.range(0, SIZES).map(number -> drawCount(maxDraws, number)).sum() / SIZES;
  }

  /** Returns the quench of the hop with a number, unless none of its draws is promising. */
  Optional<Quench> next(int number, Randomness random) {
    if (wells.isEmpty() || random.uniform() < FRESH) {
      List<double[]> draws =
          Stream.generate(
                  () ->
                      IntStream.range(0, periods.length)
                          .mapToDouble(k -> marginals.draw(k, random))
                          .toArray())
              .limit(drawCount(wells.size() > 2 ? maxDraws / FEWER_DRAWS : maxDraws, number))
              .toList();
      return best(draws, surface.logTargets(draws, beta)).map(start -> from(start, random));
    }
    // Most parents are among the heaviest few, but any well can be one.
    double u = random.uniform();
    Well parent = wells.get((int) FastMath.pow(wells.size() + 1.0, u * u) - 1);
    int first = random.choose(choices);
    int[] changed =
        IntStream.of(first, random.uniform() < PAIRED ? random.below(choices.length) : first)
            .distinct()
            .toArray();
    double[] widths = parent.shape().widths();
    double[] slack = random.uniform() < RELAXING ? widths.clone() : new double[widths.length];
    Arrays.stream(changed).forEach(k -> slack[k] = 0);
    List<double[]> draws = redrawn(parent, changed, number, random);
    double[] scores =
        surface.at(draws).stream()
            .mapToDouble(probe -> score(probe.draw(), parent, slack))
            .toArray();
    // A quench that falls back into its parent says nothing of how easy that well is to find.
    return best(draws, scores)
        .map(start -> quench(start, widths, random))
        .map(quench -> quench.ignoring(well -> parent.coincides(well.folded(folding), periods)));
  }

  /**
   * Returns −βV − U at a draw, plus what it would gain if its other coordinates relaxed. That comes
   * from the gradient and the parent's widths, and for a sinusoid it makes a periodogram of the
   * draws. The score is −∞ for a draw that is still on its parent's slope.
   *
   * @param slack the width of each coordinate that may relax, and zero for the others
   */
  private double score(Draw draw, Well parent, double[] slack) {
    double value = -draw.logTarget(beta);
    if (!(value - parent.bottom()
        < CLIMBED * parent.distanceSquared(draw.position(), periods) / 2)) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] gradient = draw.gradientAt(beta);
    double largestCredibleGain = value - wells.get(0).bottom() + hopeless;
    double gain = 0;
    for (int k = 0; k < slack.length; k++) {
      double own = gradient[k] * slack[k] * gradient[k] * slack[k] / 2;
      // A gain beyond all reason shows that the energy is far from quadratic, as in a scale.
      gain += own < largestCredibleGain ? own : 0;
    }
    return gain - value;
  }

  /** Returns positions outside a parent, which differ from its minimum in some coordinates. */
  private List<double[]> redrawn(Well parent, int[] changed, int number, Randomness random) {
    boolean strides = random.uniform() < STRIDING;
    double needed =
        Math.min(
            maxDraws,
            Math.max(
                FEW_DRAWS,
                Arrays.stream(changed).mapToDouble(k -> drawsToHit[k]).reduce(1, (a, b) -> a * b)));
    List<double[]> draws = new ArrayList<>();
    for (int left =
            drawCount(
                strides || changed.length > 1 ? Math.min(needed, maxDraws / FEWER_DRAWS) : needed,
                number);
        left > 0;
        left--) {
      double[] x = parent.centre().clone();
      for (int k : changed) {
        x[k] = strides ? x[k] + marginals.stride(k, random) : marginals.draw(k, random);
      }
      if (parent.distanceSquared(x, periods) > Well.reachSquared(x.length)) {
        draws.add(x);
      }
    }
    return draws;
  }

  /**
   * Returns how many draws to screen, evenly spread in logarithm. The best of many finds a deep and
   * narrow well, and the best of few finds the second best too.
   */
  private static int drawCount(double most, int number) {
    return (int) FastMath.pow(Math.max(1, most), (number % SIZES + 1.0) / SIZES);
  }

  private static Optional<double[]> best(List<double[]> draws, double[] scores) {
    return Arrays.stream(scores).anyMatch(Double::isFinite)
        ? Optional.of(draws.get(Matrices.largest(scores)))
        : Optional.empty();
  }

  private Quench quench(double[] start, double[] widths, Randomness random) {
    return new Quench(start, beta, Matrices.diagonal(widths), random)
        .aimingBelow(wells.isEmpty() ? Double.POSITIVE_INFINITY : wells.get(0).bottom() + hopeless)
        .rescaled(surface);
  }
}
