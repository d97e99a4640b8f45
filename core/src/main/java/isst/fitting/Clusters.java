package isst.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;

/** Sorts walkers by the mode that they are in, from their draws alone. */
public final class Clusters {
  /** Walkers whose minima are within this squared distance, in widths, share a mode. */
  private static final double NEAR = 25;

  /** So do those within this multiple of the scatter in their own estimates of the minimum. */
  private static final double SCATTERS = 4;

  /** A walker lags if its log mass is below the best by this much, plus a multiple of √d. */
  private static final double LAG = 30;

  private static final double LAG_PER_ROOT_DIMENSION = 6;

  /** Within one mode it lags by this much less, plus a multiple of √(d / its draws). */
  private static final double LAG_IN_MODE = 5;

  private static final double LAG_IN_MODE_PER_NOISE = 7;

  /** One walker's draws. */
  public record Trace(int walker, List<Draw> draws) {
    public static List<Draw> drawsOf(List<Trace> traces) {
      return traces.stream().flatMap(trace -> trace.draws.stream()).toList();
    }

    public double[] last() {
      return draws.get(draws.size() - 1).position();
    }
  }

  /** Where Newton's method puts a walker's minimum, and the mean square by which that varies. */
  private record Minimum(double[] whitened, double scatter) {
    boolean isNear(Minimum other) {
      return Matrices.distanceSquared(whitened, other.whitened)
          < NEAR + SCATTERS * (scatter + other.scatter);
    }
  }

  private Clusters() {}

  /** Returns how far a rough log mass may be below the best, in d dimensions, and yet matter. */
  public static double allowedLag(int d) {
    return LAG + LAG_PER_ROOT_DIMENSION * Math.sqrt(d);
  }

  /**
   * Returns the walkers that do not lag far behind, the best first. They are compared by the mass
   * around them and not by their density, which is highest in the empty neck of a funnel.
   */
  public static List<Trace> leading(List<Trace> traces, double beta) {
    double[] logMasses = traces.stream().mapToDouble(trace -> logMass(trace.draws, beta)).toArray();
    int d = traces.get(0).draws.get(0).position().length;
    double least = logMasses[Matrices.largest(logMasses)] - allowedLag(d);
    return IntStream.range(0, traces.size())
        .filter(i -> logMasses[i] >= least)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -logMasses[i]))
        .map(traces::get)
        .toList();
  }

  /**
   * Returns the walkers of one mode that keep up with its upper quartile. Their masses can be
   * compared closely, and one that is left in a funnel's neck would spoil the fit.
   */
  public static List<Trace> abreast(List<Trace> mode, double beta) {
    double[] logMasses = mode.stream().mapToDouble(trace -> logMass(trace.draws, beta)).toArray();
    double quartile = Arrays.stream(logMasses).sorted().toArray()[3 * logMasses.length / 4];
    List<Draw> draws = mode.get(0).draws;
    double noise = Math.sqrt((double) draws.get(0).position().length / draws.size());
    return IntStream.range(0, mode.size())
        .filter(i -> logMasses[i] >= quartile - LAG_IN_MODE - LAG_IN_MODE_PER_NOISE * noise)
        .mapToObj(mode::get)
        .toList();
  }

  /**
   * Returns the mean log density, plus the entropy of independent normals with gradients of the
   * same size, up to a constant. Each draw counts alone, or a walker that seldom moves would gain.
   */
  private static double logMass(List<Draw> draws, double beta) {
    double logMass = 0;
    for (Draw draw : draws) {
      double[] logSizes =
          Arrays.stream(draw.gradientAt(beta))
              .filter(slope -> slope != 0)
              .map(slope -> FastMath.log(Math.abs(slope)))
              .toArray();
      logMass += (draw.logTarget(beta) - Matrices.sum(logSizes)) / draws.size();
    }
    return Double.isFinite(logMass) ? logMass : -Double.MAX_VALUE;
  }

  /** Returns the walkers by mode, in the order of each mode's first walker. */
  public static List<List<Trace>> byMode(List<Trace> traces, double beta, Elimination elimination) {
    Gaussian.Frame frame =
        GaussianFit.shape(traces.stream().map(Trace::draws).toList(), beta, elimination).frame();
    List<Minimum> minima = traces.stream().map(trace -> minimum(trace, beta, frame)).toList();
    List<List<Trace>> modes = new ArrayList<>();
    boolean[] placed = new boolean[traces.size()];
    for (int first = 0; first < placed.length; first++) {
      if (placed[first]) {
        continue;
      }
      List<Integer> members = new ArrayList<>(List.of(first));
      for (int next = 0; next < members.size(); next++) {
        for (int other = first + 1; other < placed.length; other++) {
          if (!placed[other] && minima.get(members.get(next)).isNear(minima.get(other))) {
            placed[other] = true;
            members.add(other);
          }
        }
      }
      modes.add(members.stream().map(traces::get).toList());
    }
    return modes;
  }

  private static Minimum minimum(Trace trace, double beta, Gaussian.Frame frame) {
    double[][] points =
        trace.draws.stream()
            .map(draw -> frame.newtonPoint(draw.position(), draw.gradientAt(beta)))
            .toArray(double[][]::new);
    double[] mean = GaussianFit.mean(points);
    double squares =
        Matrices.sum(
            Arrays.stream(points)
                .mapToDouble(point -> Matrices.distanceSquared(point, mean))
                .toArray());
    return new Minimum(mean, squares / Math.max(1, points.length - 1));
  }
}
