package isst.model.expression;

import isst.input.InputException;
import isst.model.Model;
import isst.model.Randomness;
import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A named coordinate, or an array of them, that formulas can use. Immutable. */
public final class Coordinate {
  final String label;
  final String name;
  final boolean isArray;
  private final double[] start;
  private final ToDoubleBiFunction<Double, Randomness> draw;
  final double mass;
  final @Nullable Range period;

  /** The numbers from {@code low} up to but excluding {@code high}. */
  record Range(double low, double high) {
    double at(double fraction) {
      return low + (high - low) * fraction;
    }
  }

  private Coordinate(
      String label,
      String name,
      boolean isArray,
      double[] start,
      ToDoubleBiFunction<Double, Randomness> draw,
      double mass,
      @Nullable Range period) {
    this.label = label;
    this.name = name;
    this.isArray = isArray;
    this.start = start;
    this.draw = draw;
    this.mass = mass;
    this.period = period;
  }

  /** Returns one coordinate of unit mass. The label starts any message about it. */
  public static Coordinate scalar(String label, String name, double start) {
    return create(label, name, false, new double[] {start});
  }

  /** Returns an array with one element for each starting value. */
  public static Coordinate array(String label, String name, double[] start) {
    return create(label, name, true, start.clone());
  }

  /** Returns an array whose elements all start at one value. */
  public static Coordinate array(String label, String name, long length, double start) {
    requireLength(label, length);
    return create(label, name, true, DoubleStream.generate(() -> start).limit(length).toArray());
  }

  private static Coordinate create(String label, String name, boolean isArray, double[] start) {
    requireLength(label, start.length);
    require(label, Arrays.stream(start).allMatch(Double::isFinite), "the start must be finite.");
    return new Coordinate(label, name, isArray, start, (value, random) -> value, 1, null);
  }

  /** Returns a copy in which each element starts anywhere in a range. */
  public Coordinate uniformStart(double low, double high) {
    requireRange(low, high);
    return drawing((value, random) -> low + (high - low) * random.uniform());
  }

  /** Returns a copy in which normal noise is added to each starting value. */
  public Coordinate normalStart(double deviation) {
    require(
        label,
        deviation >= 0 && Double.isFinite(deviation),
        "the standard deviation must be finite and not negative.");
    return drawing((value, random) -> value + deviation * random.normal());
  }

  /** Returns a copy in which each element has this mass. */
  public Coordinate mass(double value) {
    require(label, value > 0 && Double.isFinite(value), "the mass must be positive and finite.");
    return new Coordinate(label, name, isArray, start, draw, value, period);
  }

  /** Returns a copy that formulas and results see wrapped into [low, high). */
  public Coordinate periodic(double low, double high) {
    requireRange(low, high);
    return new Coordinate(label, name, isArray, start, draw, mass, new Range(low, high));
  }

  int length() {
    return start.length;
  }

  double start(int element, Randomness random) {
    return draw.applyAsDouble(start[element], random);
  }

  private Coordinate drawing(ToDoubleBiFunction<Double, Randomness> newDraw) {
    return new Coordinate(label, name, isArray, start, newDraw, mass, period);
  }

  private void requireRange(double low, double high) {
    require(
        label,
        low < high && Double.isFinite(high - low),
        "a range needs two finite numbers, the lower first.");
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
