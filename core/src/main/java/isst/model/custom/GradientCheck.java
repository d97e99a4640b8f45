package isst.model.custom;

import isst.client.ClientFailure;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.DifferentiableObservable;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Randomness;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * Compares a model's gradients with finite differences, at its start and at a few points nearby.
 *
 * <p>A large model's coordinates are perturbed in blocks, and a block that disagrees is bisected
 * until one coordinate is left. So every coordinate is covered, and the number of evaluations
 * hardly grows with the dimension.
 */
public final class GradientCheck {
  private static final int MAX_BLOCKS = 64;

  /** The test points' distances from the start, in units of max(1, |x|) for each coordinate x. */
  private static final double[] SPREADS = {0, 0.003, 0.03, 0.1, 0.5};

  /** A discrepancy below this fraction of a typical gradient is treated as rounding error. */
  private static final double NEGLIGIBLE = 1e-9;

  private final Model model;
  private final Batch batch;
  private final Evaluator evaluator;
  private final Random random = new Random(1);
  private int comparisons;

  /**
   * A wrong element of a gradient.
   *
   * @param untempered whether the gradient is that of the untempered energy U, rather than of V
   * @param position the point at which the gradient is wrong
   */
  public record Mismatch(
      boolean untempered,
      int index,
      String coordinate,
      double claimed,
      double finiteDifference,
      double[] position) {
    /** Describes the mismatch in a sentence for the user. */
    public String message() {
      return about(untempered ? "untempered part" : "energy");
    }

    private String about(String quantity) {
      return "The derivative of the %s with respect to %s is wrong: at %s = %s the model gives %s, but finite differences give %s."
          .formatted(
              quantity,
              coordinate,
              coordinate,
              Text.round(position[index], 6),
              Text.round(claimed, 7),
              Text.round(finiteDifference, 7));
    }
  }

  /**
   * The outcome of a gradient check.
   *
   * @param comparisons the number of comparisons, which is 0 if the energy is finite at no point
   * @param mismatch the first comparison that failed
   */
  public record CheckResult(int comparisons, Optional<Mismatch> mismatch) {}

  private record Evaluation(double[] position, double value, double[] gradient) {
    double steepest() {
      return Arrays.stream(gradient).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    }
  }

  /**
   * The energy that is being checked, with its tolerances.
   *
   * @param untempered whether it is the untempered energy U, rather than V
   * @param noise the rounding error in the energy's values
   * @param negligible the discrepancy in a derivative below which it is ignored
   */
  private record CheckedEnergy(boolean untempered, double noise, double negligible) {}

  private GradientCheck(Model model) {
    this.model = model;
    evaluator = model.newEvaluator();
    batch = new Batch(model.dimension());
    batch.walkers = 1;
  }

  /**
   * Checks the gradients of the energy V and the untempered energy U. The check is deterministic.
   */
  public static CheckResult of(Model model) {
    GradientCheck check = new GradientCheck(model);
    try (Evaluator unused = check.evaluator) {
      List<double[]> points = check.points();
      Optional<Mismatch> mismatch = check.compareAt(points, false);
      if (mismatch.isEmpty() && model.hasUntemperedTerm()) {
        mismatch = check.compareAt(points, true);
      }
      return new CheckResult(check.comparisons, mismatch);
    }
  }

  /**
   * Checks the gradients, and returns how many comparisons were made.
   *
   * @param where the prefix of error messages
   * @throws InputException if a gradient is wrong, or could not be checked
   */
  public static int require(Model model, String where) {
    CheckResult result = of(model);
    if (result.mismatch().isPresent()) {
      throw new InputException(where + result.mismatch().get().message());
    } else if (result.comparisons() == 0) {
      throw new InputException(
          where + "the energy is not finite at the start, or anywhere near it.");
    }
    return result.comparisons();
  }

  /**
   * Checks the gradient of an observable that has one, and returns how many comparisons were made.
   *
   * @throws InputException if it is wrong
   */
  public static int requireOf(Model model, int observable, String where) {
    CheckResult result = of(new AsEnergy(model, model.differentiable(observable).orElseThrow()));
    if (result.mismatch().isPresent()) {
      String name = Text.quote(model.observables().get(observable).name());
      throw new InputException(where + result.mismatch().get().about("observable " + name));
    }
    return result.comparisons();
  }

  /** Presents one of a model's observables as an energy, so that its gradient can be checked. */
  private record AsEnergy(Model model, DifferentiableObservable observable) implements Model {
    @Override
    public int dimension() {
      return model.dimension();
    }

    @Override
    public void start(double[] position, Randomness random) {
      model.start(position, random);
    }

    @Override
    public String coordinateName(int index) {
      return model.coordinateName(index);
    }

    @Override
    public Evaluator newEvaluator() {
      CollectiveVariable variable = observable.variables().get();
      double[] ones = LaneArray.of(new double[] {1}).values;
      return batch -> {
        System.arraycopy(variable.measure(batch), 0, batch.energy, 0, Lanes.COUNT);
        Arrays.fill(batch.gradient, 0);
        variable.addGradient(batch, ones, batch.gradient);
      };
    }
  }

  private List<double[]> points() {
    double[] start = new double[model.dimension()];
    model.start(start, Randomness.from(random));
    // Evaluate the start outside any try block. An exception there is the model's error, whereas a
    // nearby point may just be outside its domain.
    batch.fill(start);
    evaluator.evaluate(batch);
    List<double[]> points = new ArrayList<>();
    for (double spread : SPREADS) {
      points.add(Arrays.stream(start).map(x -> x + spread * randomOffset(x)).toArray());
    }
    return points;
  }

  /** Returns an offset of random sign, whose magnitude is 0.5 to 1 times max(1, |x|). */
  private double randomOffset(double x) {
    double size = Math.max(1, Math.abs(x)) * (0.5 + random.nextDouble() / 2);
    return random.nextBoolean() ? size : -size;
  }

  private Optional<Mismatch> compareAt(List<double[]> points, boolean untempered) {
    List<Evaluation> samples = new ArrayList<>();
    for (double[] point : points) {
      double value = valueAt(point, untempered, false);
      if (Double.isFinite(value)) {
        double[] gradient = new double[point.length];
        Lanes.get(untempered ? batch.untemperedGradient : batch.gradient, 0, gradient);
        samples.add(new Evaluation(point, value, gradient));
      }
    }
    CheckedEnergy checked =
        new CheckedEnergy(
            untempered,
            4 * Math.ulp(median(samples, sample -> Math.abs(sample.value()))),
            NEGLIGIBLE * median(samples, Evaluation::steepest));
    int dimension = model.dimension();
    int block = (dimension + MAX_BLOCKS - 1) / MAX_BLOCKS;
    for (Evaluation sample : samples) {
      for (int from = 0; from < dimension; from += block) {
        Optional<Mismatch> found = search(checked, sample, from, Math.min(dimension, from + block));
        if (found.isPresent()) {
          return found;
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Mismatch> search(CheckedEnergy checked, Evaluation sample, int from, int to) {
    Optional<Mismatch> suspect = compare(checked, sample, from, to, false);
    if (suspect.isEmpty()) {
      return suspect;
    }
    if (to - from > 1) {
      int middle = (from + to) / 2;
      return search(checked, sample, from, middle).or(() -> search(checked, sample, middle, to));
    }
    if (checked.untempered()) {
      return suspect;
    }
    // The evaluator may work in single precision, so confirm the mismatch with Model.measure, which
    // uses double precision.
    Model.Measurement exact = model.measure(sample.position());
    Evaluation measured = new Evaluation(sample.position(), exact.total(), exact.gradient());
    return compare(checked, measured, from, to, true);
  }

  /**
   * Compares the derivative along a random direction in coordinates {@code from} up to {@code to}.
   * The numbers in the returned mismatch are meaningful only for a single coordinate.
   */
  private Optional<Mismatch> compare(
      CheckedEnergy checked, Evaluation sample, int from, int to, boolean precisely) {
    double[] point = sample.position();
    double[] direction = Arrays.stream(point, from, to).map(this::randomOffset).toArray();
    double claimed = 0;
    for (int k = from; k < to; k++) {
      claimed += sample.gradient()[k] * direction[k - from];
    }
    double[] moved = point.clone();
    DoubleUnaryOperator along =
        step -> {
          for (int k = from; k < to; k++) {
            moved[k] = point[k] + step * direction[k - from];
          }
          return valueAt(moved, checked.untempered(), precisely);
        };
    FiniteDifference slope =
        FiniteDifference.measure(along, sample.value(), checked.noise(), claimed).orElse(null);
    if (slope == null) {
      return Optional.empty();
    }
    comparisons++;
    if (slope.allows(claimed, checked.negligible())) {
      return Optional.empty();
    }
    return Optional.of(
        new Mismatch(
            checked.untempered(),
            from,
            model.coordinateName(from),
            sample.gradient()[from],
            slope.value() / direction[0],
            point));
  }

  /**
   * Returns the tempered or untempered energy, or NaN if the point is outside the model's domain.
   */
  private double valueAt(double[] point, boolean untempered, boolean precisely) {
    try {
      if (precisely) {
        return model.measure(point).total();
      }
      Lanes.set(batch.position, 0, point);
      evaluator.evaluate(batch);
      return untempered ? batch.untemperedEnergy[0] : batch.energy[0];
    } catch (ClientFailure | CancellationException fatal) {
      throw fatal;
    } catch (RuntimeException outsideItsDomain) {
      return Double.NaN;
    }
  }

  private static double median(List<Evaluation> samples, ToDoubleFunction<Evaluation> size) {
    return samples.stream()
        .mapToDouble(size)
        .sorted()
        .skip(samples.size() / 2)
        .findFirst()
        .orElse(0);
  }
}
