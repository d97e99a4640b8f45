package isst.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Fits a {@link StudentMixture} to weighted points by expectation–maximisation (EM), and splits
 * components while that improves the fit to held-out points. No component is ever dropped, so a
 * mode once found is kept.
 */
final class MixtureFit {
  private static final int ITERATIONS = 3;
  private static final int MAX_SWEEPS = 4;

  /** A component is split only if that gains more than this in mean log density. */
  private static final double MIN_GAIN = 0.02;

  /**
   * A funnel refitted to gradients may lose this much mean log density, which is put down to noise.
   */
  private static final double MAX_LOSS = 0.3;

  private static final double FUNNEL_PREFERENCE = 2;

  /** The maximum number of points used to try a split. */
  private static final int MAX_TRIAL_POINTS = 2_400;

  private final WeightedDraws sample;
  private final double[][] points;
  private final int maxComponents;

  MixtureFit(WeightedDraws sample) {
    this.sample = sample;
    points = sample.positions();
    int d = points[0].length;
    // Limit the number of components, because each adds d² operations to every sampling step.
    maxComponents = Math.min(40, 3 + 6_000 / (d * d));
  }

  /** Returns a single t density fitted to weighted points. Some weights may be zero. */
  static StudentT single(double[][] points, double[] weights) {
    double[] mean = Matrices.mean(points, weights);
    double[][] scatter =
        Matrices.scatter(points, Matrices.scaled(1 / Matrices.sum(weights), weights), mean);
    double[] deviations =
        IntStream.range(0, mean.length)
            .mapToDouble(k -> Math.sqrt(scatter[k][k]) + Math.ulp(mean[k]) + 1e-100)
            .toArray();
    StudentT fitted =
        StudentT.of(StudentT.USUAL_FREEDOM, mean, Matrices.lower(Matrices.diagonal(deviations)));
    for (int i = 0; i < 2 * ITERATIONS; i++) {
      fitted = fitted.refit(points, weights);
    }
    return fitted;
  }

  /** Returns a mixture that fits better, and may have more components. */
  StudentMixture improve(StudentMixture start) {
    StudentMixture mixture = iterate(start, points, sample.weights());
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      StudentMixture split = splitAll(mixture);
      if (split.components().equals(mixture.components())) {
        break;
      }
      mixture = iterate(split, points, sample.weights());
    }
    return withGradients(mixture);
  }

  /** Returns the mixture with each component improved by the gradients at its draws. */
  private StudentMixture withGradients(StudentMixture mixture) {
    List<Component> components = new ArrayList<>(mixture.components());
    double[][] owned = owned(mixture, points, sample.weights());
    for (int k = 0; k < owned.length; k++) {
      Component component = components.get(k);
      double draws = WeightedDraws.effectiveSize(owned[k]);
      if (component instanceof StudentT round && draws > 5 + 2 * round.dimension()) {
        components.set(k, Denoising.of(round, sample.reweighted(owned[k])));
      } else if (component instanceof Funnel funnel && draws > 10 * funnel.dimension()) {
        components.set(k, aligned(funnel, sample.reweighted(owned[k])));
      }
    }
    return StudentMixture.of(components, mixture.weights());
  }

  /**
   * Aligns a funnel with the gradients, unless that makes the fit clearly worse. Gradients mislead
   * where the density has a jump or a wall.
   */
  private static Funnel aligned(Funnel funnel, WeightedDraws own) {
    Funnel aligned = funnel.aligned(own).aligned(own);
    double gain = cautiousGain(StudentMixture.of(List.of(aligned), new double[] {1}), funnel, own);
    return gain > -MAX_LOSS ? aligned : funnel;
  }

  private static StudentMixture iterate(StudentMixture start, double[][] points, double[] weights) {
    StudentMixture mixture = start;
    for (int i = 0; i < ITERATIONS; i++) {
      double[][] owned = owned(mixture, points, weights);
      List<Component> current = mixture.components();
      double floor = 1e-6 * Matrices.sum(weights);
      mixture =
          StudentMixture.of(
              IntStream.range(0, owned.length)
                  .mapToObj(k -> current.get(k).refit(points, owned[k]))
                  .toList(),
              Arrays.stream(owned).mapToDouble(own -> Matrices.sum(own) + floor).toArray());
    }
    return mixture;
  }

  /**
   * The E step: returns each point's weight times each component's responsibility, by component.
   */
  private static double[][] owned(StudentMixture mixture, double[][] points, double[] weights) {
    double[][] owned = new double[mixture.weights().length][points.length];
    double[] parts = new double[owned.length];
    for (int n = 0; n < points.length; n++) {
      mixture.responsibilities(points[n], parts);
      for (int k = 0; k < parts.length; k++) {
        owned[k][n] = weights[n] * parts[k];
      }
    }
    return owned;
  }

  private StudentMixture splitAll(StudentMixture mixture) {
    double[][] owned = owned(mixture, points, sample.weights());
    List<Component> components = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int k = 0; k < owned.length; k++) {
      Component parent = mixture.components().get(k);
      boolean room = components.size() + owned.length - k < maxComponents;
      StudentMixture parts =
          (room ? split(parent, owned[k]) : Optional.<StudentMixture>empty())
              .orElse(StudentMixture.of(List.of(parent), new double[] {1}));
      components.addAll(parts.components());
      Arrays.stream(Matrices.scaled(mixture.weights()[k], parts.weights())).forEach(weights);
    }
    return StudentMixture.of(components, weights.build().toArray());
  }

  /** Fits replacements to the first half of a component's points, and judges them on the second. */
  private Optional<StudentMixture> split(Component parent, double[] owned) {
    WeightedDraws own = sample.reweighted(owned).thinned(MAX_TRIAL_POINTS);
    if (own.effectiveSize() < 40 + 10 * parent.dimension()) {
      return Optional.empty();
    }
    WeightedDraws fitted = own.half(0);
    WeightedDraws test = own.half(1);
    Optional<StudentMixture> best = Optional.empty();
    double bestGain = MIN_GAIN;
    for (StudentMixture start : replacements(parent, fitted)) {
      StudentMixture trial = iterate(start, fitted.positions(), fitted.weights());
      double gain = cautiousGain(trial, parent, test);
      // Prefer a funnel to a pair of components, because it extrapolates beyond the draws.
      gain *= trial.components().size() == 1 ? FUNNEL_PREFERENCE : 1;
      if (gain > bestGain) {
        best = Optional.of(trial);
        bestGain = gain;
      }
    }
    return best;
  }

  /**
   * Returns candidates to replace a component: several splits into two, and a funnel if one fits.
   */
  private static List<StudentMixture> replacements(Component parent, WeightedDraws sample) {
    double[][] x = sample.positions();
    double[][] z = Arrays.stream(x).map(parent::whiten).toArray(double[][]::new);
    List<StudentMixture> replacements = new ArrayList<>();
    for (ToDoubleFunction<double[]> cut : cuts(parent, sample, z)) {
      double[] sides = Arrays.stream(z).mapToDouble(cut).toArray();
      List<Component> pair = new ArrayList<>();
      for (int side : new int[] {-1, 1}) {
        pair.add(
            parent.refit(
                x,
                IntStream.range(0, x.length)
                    .mapToDouble(n -> side * sides[n] > 0 ? sample.weights()[n] : 0)
                    .toArray()));
      }
      replacements.add(StudentMixture.of(pair, new double[] {1, 1}));
    }
    if (parent instanceof StudentT round && round.dimension() > 1) {
      Funnel funnel = Funnel.guess(round, sample).refit(x, sample.weights());
      if (funnel.narrowing() > 0) {
        replacements.add(
            StudentMixture.of(List.of(funnel.refit(x, sample.weights())), new double[] {1}));
      }
    }
    return replacements;
  }

  /**
   * Returns the mean gain in log density of {@code trial} over {@code parent}, minus one standard
   * error.
   */
  private static double cautiousGain(StudentMixture trial, Component parent, WeightedDraws test) {
    double[] gains =
        Arrays.stream(test.positions())
            .mapToDouble(x -> trial.logDensity(x) - parent.logDensity(x))
            .toArray();
    double mean = Matrices.dot(test.weights(), gains);
    Arrays.setAll(gains, n -> test.weights()[n] * (gains[n] - mean));
    return mean - Math.sqrt(Matrices.dot(gains, gains));
  }

  /**
   * Returns ways to cut a component in two, each a function of the whitened position whose sign
   * gives the side. The cuts separate the core from the tail, the two sides of the skew, and the
   * two sides of the direction with the steepest whitened gradients, which tends to join two modes.
   * A funnel is cut only across its axis.
   */
  private static List<ToDoubleFunction<double[]>> cuts(
      Component parent, WeightedDraws sample, double[][] z) {
    if (!(parent instanceof StudentT round)) {
      return List.of(point -> point[0]);
    }
    int d = parent.dimension();
    double[][] g =
        Arrays.stream(sample.gradients())
            .map(each -> Matrices.transposedTimes(round.factor(), each))
            .toArray(double[][]::new);
    double[] skew = new double[d];
    for (int n = 0; n < z.length; n++) {
      Matrices.addTo(
          skew, sample.weights()[n] * (Math.min(Matrices.dot(z[n], z[n]), 10.0 * d) - d), z[n]);
    }
    double[] steepest = skew;
    for (int power = 0; power < 8; power++) {
      double[] next = new double[d];
      for (int n = 0; n < g.length; n++) {
        Matrices.addTo(next, sample.weights()[n] * Matrices.dot(g[n], steepest), g[n]);
      }
      steepest = Matrices.scaled(1 / Math.sqrt(Matrices.dot(next, next)), next);
    }
    double[] between = steepest;
    return List.of(
        point -> Matrices.dot(point, point) - d,
        point -> Matrices.dot(point, skew),
        point -> Matrices.dot(point, between));
  }
}
