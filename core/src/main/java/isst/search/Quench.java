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
  /** The draws with which a well's mass is measured. */
  private static final int PROBES = 32;

  /**
   * A well is not Gaussian if those draws find less than this part of Laplace's mass, in logarithm.
   */
  private static final double LEAST_CONFIRMED = -2;

  private final double[] start;
  private final double beta;
  private final Scales scales;
  private final int node;
  private final Randomness random;
  private final Lbfgs search;

  /** The model, as a quench needs it. */
  public interface Surface {
    /** Returns what the model gives at each position. Where it has no value, V is NaN. */
    List<Probe> at(List<double[]> positions);
  }

  /**
   * What the model gave at one position.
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
        // A descent that ran out of steps still has a Newton step of more than a width to go.
        .filter(root -> Matrices.dot(Matrices.times(root, slope), Matrices.times(root, slope)) < 1)
        .flatMap(this::covarianceFactor)
        .flatMap(factor -> weigh(bottom.draw, factor, surface));
  }

  /**
   * With H⁻¹ = Rᵀ R in whitened coordinates, the covariance is the sum of (C r)(C r)ᵀ over R's
   * rows.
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

  /** Laplace's mass is far too large for a flat or curved valley, so draws must confirm it. */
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
    if (!(logConfirmed > LEAST_CONFIRMED && Double.isFinite(logConfirmed))) {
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
