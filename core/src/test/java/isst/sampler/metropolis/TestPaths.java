package isst.sampler.metropolis;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.PathTerm;
import isst.density.SampledDensity;
import isst.fitting.Draw;
import isst.fitting.Elimination;
import isst.fitting.Gaussian;
import isst.fitting.GaussianFit;
import isst.fitting.Gaussians;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A path to each end of a ladder in two dimensions, with their terms written out as in the manual.
 */
final class TestPaths {
  static final PathSteps STEPS =
      new PathSteps(new PathSteps.Step(1, 2), new PathSteps.Step(1.2, 3));

  private static final double[] WEIGHTS = {0.6, 0.4};
  private static final List<double[]> LOG_Z =
      List.of(new double[] {-0.7, -1.3}, new double[] {-1.2, -2});

  private final Gaussian hot = Gaussian.of(new double[] {0.3, 0}, new double[] {1.3, 0.8});

  /** These overlap, so that many steps cross from one's region to the other's. */
  private final List<Gaussian> cold =
      List.of(
          tilted(1, 0.5, Elimination.of(Map.of(0, new int[] {1}))),
          tilted(0.2, 0, Elimination.of(Map.of())));

  private final Gaussian.Frame hotFrame = hot.frame();
  private final List<Gaussian.Frame> coldFrames = cold.stream().map(Gaussian::frame).toList();

  /**
   * Returns a Gaussian with correlated coordinates. It is sparse or stretched, by the elimination.
   */
  private static Gaussian tilted(double x, double y, Elimination elimination) {
    Random random = new Random(1);
    List<Draw> draws =
        Stream.generate(
                () -> {
                  double u = random.nextGaussian();
                  double v = random.nextGaussian();
                  return new Draw(
                      0,
                      0,
                      0,
                      new double[] {x + u, y + v},
                      new double[] {5 * u - 2 * v, 6 * v - 2 * u},
                      new double[2]);
                })
            .limit(20)
            .toList();
    return GaussianFit.of(draws, 1, elimination);
  }

  SampledDensity addTo(SampledDensity density) {
    return density
        .withPath(
            new ExactTerm(End.HOT, Optional.of(Gaussians.of(List.of(hot))), 0, 0.25),
            new PathTerm(End.HOT, List.of(new double[] {0.1}), 1))
        .withPath(
            new ExactTerm(End.COLD, Optional.of(new Gaussians(cold, WEIGHTS)), -1.2, 0.5),
            new PathTerm(End.COLD, LOG_Z, 2));
  }

  /**
   * Returns the sum of the exact terms and the paths, given the densities and log weights of the
   * ends.
   */
  double density(double[] x, double prior, double posterior, double[] logWeights) {
    double[] q = {
      Math.exp(coldFrames.get(0).logDensity(x)), Math.exp(coldFrames.get(1).logDensity(x))
    };
    int mode = WEIGHTS[0] * q[0] >= WEIGHTS[1] * q[1] ? 0 : 1;
    double halfway = 0.25 * Math.sqrt(q[mode] * posterior) / Math.exp(LOG_Z.get(mode)[0]);
    double whole = 0.75 * posterior / Math.exp(LOG_Z.get(mode)[1]);
    double atCold =
        0.5 * (WEIGHTS[0] * q[0] + WEIGHTS[1] * q[1]) + 2 * WEIGHTS[mode] * (halfway + whole);
    double atHot = 0.25 * Math.exp(hotFrame.logDensity(x)) + prior / Math.exp(0.1);
    return Math.exp(logWeights[0]) * atHot + Math.exp(logWeights[2] - 1.2) * atCold;
  }
}
