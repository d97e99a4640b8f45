package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.Model;
import isst.model.Randomness;
import isst.model.expression.Symbols.Definition;
import isst.model.prior.Family;
import isst.model.prior.Interval;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A named coordinate, or an array of them, that formulas can use. Immutable. */
public final class Coordinate {
  final String label;
  final String name;
  final boolean isArray;
  private final StartValues start;
  final double mass;
  final @Nullable Range period;
  final PriorSpec priorSpec;

  /** The numbers from {@code low} up to but excluding {@code high}. */
  record Range(double low, double high) {
    double at(double fraction) {
      return low + (high - low) * fraction;
    }
  }

  /**
   * The starting values of a coordinate, on the constrained scale that formulas see.
   *
   * @param given whether the user specified a start
   * @param draw maps an element of {@code values} to a random start, or is null for a fixed start
   * @param uniformRange the range of the random starts, if they are uniform
   */
  private record StartValues(
      double[] values,
      boolean given,
      @Nullable ToDoubleBiFunction<Double, Randomness> draw,
      @Nullable Range uniformRange) {}

  private Coordinate(
      String label,
      String name,
      boolean isArray,
      StartValues start,
      double mass,
      @Nullable Range period,
      PriorSpec priorSpec) {
    this.label = label;
    this.name = name;
    this.isArray = isArray;
    this.start = start;
    this.mass = mass;
    this.period = period;
    this.priorSpec = priorSpec;
  }

  /** Returns one coordinate of unit mass. Error messages about it begin with {@code label}. */
  public static Coordinate scalar(String label, String name, double start) {
    return create(label, name, false, new double[] {start}, true);
  }

  /** Returns one coordinate that starts from its prior, or at 0 if it has none. */
  public static Coordinate scalar(String label, String name) {
    return create(label, name, false, new double[1], false);
  }

  /** Returns an array with one element for each starting value. */
  public static Coordinate array(String label, String name, double[] start) {
    return create(label, name, true, start.clone(), true);
  }

  /** Returns an array whose elements all start at one value. */
  public static Coordinate array(String label, String name, long length, double start) {
    requireLength(label, length);
    return array(label, name, DoubleStream.generate(() -> start).limit(length).toArray());
  }

  /** Returns an array whose elements start from their prior, or at 0 if they have none. */
  public static Coordinate array(String label, String name, long length) {
    requireLength(label, length);
    return create(label, name, true, new double[(int) length], false);
  }

  private static Coordinate create(
      String label, String name, boolean isArray, double[] values, boolean given) {
    requireLength(label, values.length);
    require(label, Arrays.stream(values).allMatch(Double::isFinite), "the start must be finite.");
    StartValues start = new StartValues(values, given, null, null);
    return new Coordinate(label, name, isArray, start, 1, null, PriorSpec.NONE);
  }

  /** Returns a copy in which each element starts at a uniform random point in a range. */
  public Coordinate uniformStart(double low, double high) {
    Range range = range(low, high);
    return randomStart((value, random) -> range.at(random.uniform()), range);
  }

  /** Returns a copy in which normal noise is added to each starting value. */
  public Coordinate normalStart(double deviation) {
    require(
        label,
        deviation >= 0 && Double.isFinite(deviation),
        "the standard deviation must be finite and not negative.");
    return randomStart((value, random) -> value + deviation * random.normal(), null);
  }

  /** Returns a copy in which each element has this mass. */
  public Coordinate mass(double value) {
    require(label, value > 0 && Double.isFinite(value), "the mass must be positive and finite.");
    return new Coordinate(label, name, isArray, start, value, period, priorSpec);
  }

  /** Returns a periodic copy, whose value is wrapped into [low, high) for formulas and results. */
  public Coordinate periodic(double low, double high) {
    return new Coordinate(label, name, isArray, start, mass, range(low, high), priorSpec);
  }

  /** The length of the period, or infinity if the coordinate is not periodic. */
  double periodLength() {
    return period == null ? Double.POSITIVE_INFINITY : period.high() - period.low();
  }

  /** Returns a copy in which each element has a prior, such as "normal(mu, 2)". */
  public Coordinate prior(Formula formula) {
    return with(
        new PriorSpec(
            PriorSpec.Prior.parse(formula),
            priorSpec.lower(),
            priorSpec.upper(),
            priorSpec.isOrdered()));
  }

  /** Returns a copy in which each element stays above a bound. */
  public Coordinate lower(Formula bound) {
    return with(
        new PriorSpec(
            priorSpec.prior(), Definition.of(bound), priorSpec.upper(), priorSpec.isOrdered()));
  }

  /** Returns a copy in which each element stays below a bound. */
  public Coordinate upper(Formula bound) {
    return with(
        new PriorSpec(
            priorSpec.prior(), priorSpec.lower(), Definition.of(bound), priorSpec.isOrdered()));
  }

  /** Returns a copy whose elements are the sorted draws of its prior. */
  public Coordinate ordered() {
    return with(new PriorSpec(priorSpec.prior(), priorSpec.lower(), priorSpec.upper(), true));
  }

  /** Refuses settings that do not go together. A von Mises prior makes its coordinate periodic. */
  Coordinate checked() {
    if (priorSpec.has(Family.VON_MISES) && period == null) {
      return periodic(-Math.PI, Math.PI).checked();
    }
    require(
        label,
        isArray || !(priorSpec.isOrdered() || priorSpec.isSimplex()),
        "only an array can be ordered or a simplex. Give it a length.");
    require(
        label,
        !priorSpec.isSimplex() || !(priorSpec.isBounded() || priorSpec.isOrdered()),
        "a simplex takes no lower, upper or ordered.");
    if (period != null) {
      require(
          label,
          !priorSpec.isBounded() && !priorSpec.isOrdered(),
          "a periodic coordinate, such as one with a von_mises prior, takes no lower, upper or ordered.");
      require(
          label,
          !priorSpec.isInteger() && !priorSpec.isSimplex() && !priorSpec.has(Family.LOGUNIFORM),
          "a periodic coordinate cannot be an integer, a simplex or log-uniform.");
      require(
          label,
          !priorSpec.has(Family.VON_MISES) || Math.abs(periodLength() - 2 * Math.PI) < 1e-4,
          "a von_mises prior needs a period of 2π, such as periodic = true.");
    }
    require(
        label,
        !priorSpec.isInteger() || Arrays.stream(start.values).allMatch(x -> x == Math.rint(x)),
        "an integer coordinate needs a whole start.");
    require(
        label,
        !priorSpec.isSimplex() || !start.given || Arrays.stream(start.values).allMatch(x -> x > 0),
        "a simplex must start above zero.");
    return this;
  }

  /** Returns the name of an element's column in the tables. */
  String column(int element) {
    return isArray ? name + "_" + element : name;
  }

  int length() {
    return start.values.length;
  }

  boolean hasStart() {
    return start.given;
  }

  double start(int element, Randomness random) {
    double value = start.values[element];
    return start.draw == null ? value : start.draw.applyAsDouble(value, random);
  }

  /** Throws if the user gave a fixed start, or a whole range of starts, outside the bounds. */
  void requireStartWithin(Interval bounds, int offset, int count) {
    boolean outside =
        start.uniformRange != null
            ? start.uniformRange.high <= bounds.lower() || start.uniformRange.low >= bounds.upper()
            : start.given
                && start.draw == null
                && Arrays.stream(start.values, offset, offset + count)
                    .anyMatch(x -> x < bounds.lower() || x > bounds.upper());
    if (outside) {
      throw new InputException(
          "%s: the start is outside the bounds, %s and %s. Change it, or leave it out."
              .formatted(label, Text.round(bounds.lower(), 6), Text.round(bounds.upper(), 6)));
    }
  }

  private Coordinate randomStart(
      ToDoubleBiFunction<Double, Randomness> draw, @Nullable Range uniformRange) {
    StartValues drawn = new StartValues(start.values, true, draw, uniformRange);
    return new Coordinate(label, name, isArray, drawn, mass, period, priorSpec);
  }

  private Coordinate with(PriorSpec changed) {
    return new Coordinate(label, name, isArray, start, mass, period, changed);
  }

  private Range range(double low, double high) {
    require(
        label,
        low < high && Double.isFinite(high - low),
        "a range needs two finite numbers, the lower first.");
    return new Range(low, high);
  }

  private static void requireLength(String label, long length) {
    require(
        label,
        length >= 1 && length <= Model.MAX_DIMENSION,
        "an array needs 1 to " + Model.MAX_DIMENSION + " elements, not " + length + ".");
  }

  private static void require(String label, boolean holds, String reason) {
    if (!holds) {
      throw new InputException(label + ": " + reason);
    }
  }
}
