package isst.search;

import isst.fitting.Draw;
import isst.fitting.Matrices;
import isst.fitting.Scales;
import isst.fitting.StudentT;
import isst.fitting.Well;
import isst.model.Randomness;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.FastMath;

/** One descent to a minimum of βV + U, and the {@link Well} that it finds there, if any. */
public final class Quench {
  /** The number of Gaussian draws with which a well's mass is checked by importance sampling. */
  private static final int PROBES = 32;

  /**
   * A well is rejected as not Gaussian if the log of its mass by importance sampling, less the log
   * of Laplace's estimate, is below this.
   */
  private static final double MIN_CONFIRMED = -2;

  private final double[] start;
  private final double beta;
  private final Scales scales;
  private final int node;
  private final Randomness random;
  private final Lbfgs search;

  /** The model, as a quench needs it. */
  public interface Surface {
    /** Evaluates the model at each position. V is NaN wherever the model is undefined. */
    List<Probe> at(List<double[]> positions);
  }

  /**
   * The model's values at one position.
   *
   * @param columns the energy, then the other observables
   */
  public record Probe(Draw draw, double[] columns) {}

  /** Prepares to descend from a position, in the whitened coordinates of a node. */
  public Quench(double[] start, double beta, Scales scales, int node, Randomness random) {
    this.random = random;
    this.start = start;
    this.beta = beta;
    this.scales = scales;
    this.node = node;
    search = new Lbfgs(start.length);
  }

  /** Takes some quenches to their minima, side by side. */
  public static void descend(List<Quench> quenches, Surface surface) {
    List<Quench> going = quenches;
    while (!going.isEmpty()) {
      List<Probe> probes =
          surface.at(going.stream().map(quench -> quench.position(quench.search.point())).toList());
      for (int i = 0; i < going.size(); i++) {
        Quench quench = going.get(i);
        quench.search.tell(-probes.get(i).draw.logTarget(quench.beta), quench.slope(probes.get(i)));
      }
      going = going.stream().filter(quench -> !quench.search.isDone()).toList();
    }
  }

  private double[] position(double[] whitened) {
    return Matrices.plus(start, 1, scales.colour(node, whitened));
  }

  private double[] slope(Probe probe) {
    return scales.whitenGradient(node, probe.draw.gradientAt(beta));
  }

  /** Returns the well at the end of the descent, from its Hessian by finite differences. */
  public Optional<Well> well(Surface surface) {
    int d = start.length;
    double nudge = 0.01 * search.width();
    double[][] nudges = Matrices.diagonal(DoubleStream.generate(() -> nudge).limit(d).toArray());
    List<Probe> probes =
        surface.at(
            Stream.concat(Arrays.stream(nudges), Stream.of(new double[d]))
                .map(offset -> position(Matrices.plus(search.point(), 1, offset)))
                .toList());
    Probe bottom = probes.get(d);
    double[] slope = slope(bottom);
    double[][] hessian =
        probes.stream()
            .limit(d)
            .map(probe -> Matrices.scaled(1 / nudge, Matrices.plus(slope(probe), -1, slope)))
            .toArray(double[][]::new);
    return Matrices.cholesky(hessian)
        .map(Matrices::inverse)
        // Reject a descent that stopped early: its Newton step still exceeds the well's width.
        .filter(root -> Matrices.dot(Matrices.times(root, slope), Matrices.times(root, slope)) < 1)
        .flatMap(this::covarianceFactor)
        .flatMap(factor -> weigh(bottom.draw, factor, surface));
  }

  /**
   * Returns the Cholesky factor of the well's covariance in the model's coordinates.
   *
   * @param root a matrix R for which Rᵀ R is the inverse Hessian in whitened coordinates
   */
  private Optional<double[][]> covarianceFactor(double[][] root) {
    int d = start.length;
    double[][] axes =
        Arrays.stream(root)
            .map(row -> scales.colour(node, Arrays.copyOf(row, d)))
            .toArray(double[][]::new);
    return Matrices.cholesky(
        Matrices.scatter(axes, DoubleStream.generate(() -> 1).limit(d).toArray(), new double[d]));
  }

  /**
   * Estimates the well's mass, checking it with draws. Laplace's approximation alone is far too
   * large for a flat or curved valley.
   */
  private Optional<Well> weigh(Draw bottom, double[][] factor, Surface surface) {
    int d = start.length;
    List<double[]> normals =
        Stream.generate(() -> DoubleStream.generate(random::normal).limit(d).toArray())
            .limit(PROBES)
            .toList();
    List<Probe> probes =
        surface.at(
            normals.stream()
                .map(z -> Matrices.plus(bottom.position(), 1, Matrices.times(factor, z)))
                .toList());
    int[] finite =
        IntStream.range(0, PROBES)
            .filter(n -> Double.isFinite(probes.get(n).draw.logTarget(beta)))
            .toArray();
    double[] ratios =
        Arrays.stream(finite)
            .mapToDouble(
                n ->
                    FastMath.exp(
                        probes.get(n).draw.logTarget(beta)
                            - bottom.logTarget(beta)
                            + Matrices.dot(normals.get(n), normals.get(n)) / 2))
            .toArray();
    double logConfirmed = FastMath.log(Matrices.sum(ratios) / PROBES);
    if (!(logConfirmed > MIN_CONFIRMED && Double.isFinite(logConfirmed))) {
      return Optional.empty();
    }
    double logMass =
        bottom.logTarget(beta) + d / 2.0 * FastMath.log(2 * Math.PI) + Math.min(0, logConfirmed);
    for (int k = 0; k < d; k++) {
      logMass += FastMath.log(factor[k][k]);
    }
    double[] means =
        Matrices.mean(
            Arrays.stream(finite).mapToObj(n -> probes.get(n).columns).toArray(double[][]::new),
            ratios);
    return Optional.of(
        new Well(
            beta, logMass, means, StudentT.of(StudentT.USUAL_FREEDOM, bottom.position(), factor)));
  }
}
