package isst.search;

import isst.fitting.Draw;
import isst.fitting.Elimination;
import isst.fitting.HotMarginals;
import isst.model.Model;
import isst.model.Observable;
import isst.model.Randomness;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/**
 * Chooses the {@link Slice} through a mode of a large model. Rival modes usually differ in
 * coordinates that the data fix closely and that have few peers, such as a period, and not in one
 * of many groups' effects.
 */
final class Slicing {
  private static final int MIN_FREE = 3;
  private static final int MAX_FREE = 20;

  /** The number of draws from the prior that measure each coordinate's spread. */
  private static final int DRAWS = 64;

  private Slicing() {}

  /** Returns the slice through the last of a mode's draws. */
  static Slice of(Model model, List<Draw> draws, double beta, Elimination elimination) {
    double[] through = draws.get(draws.size() - 1).position();
    double[] widths = widths(draws, beta);
    HotMarginals hot = HotMarginals.of(hotDraws(model, through).limit(DRAWS).toList());
    int[] peers = peers(model, elimination);
    double[] promise = new double[through.length];
    Arrays.setAll(promise, k -> hot.spread(k) / widths[k] / Math.sqrt(peers[k]));
    // A coordinate that only absorbs noise would slow the search, and multiply its wells.
    long promising = Arrays.stream(promise).filter(value -> value > 1).count();
    int[] free =
        IntStream.range(0, through.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -promise[k]))
            .limit(Math.max(MIN_FREE, Math.min(MAX_FREE, promising)))
            .mapToInt(k -> k)
            .sorted()
            .toArray();
    int[] amongMany =
        IntStream.range(0, free.length).filter(k -> peers[free[k]] > MAX_FREE).toArray();
    return new Slice(model, through, widths, free, amongMany);
  }

  /** Returns endless draws from the prior. If it has none, they are spread widely about a point. */
  static Stream<double[]> hotDraws(Model model, double[] around) {
    Randomness random = Randomness.fixed();
    return Stream.generate(
        () -> {
          double[] x = around.clone();
          model
              .exactPrior()
              .ifPresentOrElse(prior -> prior.draw(x, random), () -> scatter(x, random));
          return x;
        });
  }

  /** Adds a Cauchy number to each coordinate, on the scale of its size or of 1. */
  private static void scatter(double[] x, Randomness random) {
    for (int k = 0; k < x.length; k++) {
      x[k] += Math.max(1, Math.abs(x[k])) * FastMath.tan(Math.PI * (random.uniform() - 0.5));
    }
  }

  /** In equilibrium, the mean square of a gradient is the mean curvature. */
  private static double[] widths(List<Draw> draws, double beta) {
    double[] squares = new double[draws.get(0).position().length];
    for (Draw draw : draws) {
      double[] gradient = draw.gradientAt(beta);
      Arrays.setAll(squares, k -> squares[k] + gradient[k] * gradient[k]);
    }
    return Arrays.stream(squares).map(sum -> sum > 0 ? Math.sqrt(draws.size() / sum) : 1).toArray();
  }

  /** Counts each coordinate's peers: its array, or the fit's core if it is in a smaller core. */
  private static int[] peers(Model model, Elimination elimination) {
    List<String> arrays =
        IntStream.range(0, model.dimension())
            .mapToObj(
                k -> Observable.arrayOf(model.coordinateName(k).replace('[', '_').replace("]", "")))
            .toList();
    Map<String, Integer> sizes = new HashMap<>();
    arrays.forEach(array -> sizes.merge(array, 1, Integer::sum));
    int[] peers = arrays.stream().mapToInt(array -> sizes.getOrDefault(array, 1)).toArray();
    int[] core = elimination.core(peers.length);
    Arrays.stream(core).forEach(k -> peers[k] = Math.min(peers[k], core.length));
    return peers;
  }
}
