package isst;

import static isst.model.expression.Coordinate.array;
import static isst.model.expression.Coordinate.scalar;

import isst.input.InputException;
import isst.model.expression.Formula;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A coordinate of a {@link FormulaModel}, or an array of them. Each setter changes this object and
 * returns it. {@link Ensemble#run} checks the values, and throws {@link InputException} for a bad
 * one.
 */
public final class Coordinate {
  final String name;
  private final String label;
  private @Nullable Integer length;
  private double[] start = {};

  /** The other settings, by the name of their setter. The order in which they apply is free. */
  private final Map<String, UnaryOperator<isst.model.expression.Coordinate>> options =
      new TreeMap<>();

  private Coordinate(String name) {
    this.name = name;
    label = FormulaModel.label("coordinate", name);
  }

  /** Returns a single coordinate that starts from its prior, or at 0 if it has none. */
  public static Coordinate named(String name) {
    return new Coordinate(name);
  }

  /** Makes it an array. Every other setting applies to each element. */
  public Coordinate length(int length) {
    this.length = length;
    return this;
  }

  /** Sets where walkers start. Several values make it an array, with one value for each element. */
  public Coordinate start(double... values) {
    if (values.length == 0) {
      throw new InputException(label + ": start: expected one or more numbers.");
    }
    start = values.clone();
    return this;
  }

  /** Sets the prior, such as "normal(mu, 2)". Its arguments may use other coordinates. */
  public Coordinate prior(String distribution) {
    Formula prior = FormulaModel.formula(label + ": prior", distribution);
    options.put("prior", coordinate -> coordinate.prior(prior));
    return this;
  }

  /** Sets a lower bound, as a formula such as "0". It truncates any prior. */
  public Coordinate lower(String formula) {
    Formula bound = FormulaModel.formula(label + ": lower", formula);
    options.put("lower", coordinate -> coordinate.lower(bound));
    return this;
  }

  /** Sets an upper bound, as a formula. It truncates any prior. */
  public Coordinate upper(String formula) {
    Formula bound = FormulaModel.formula(label + ": upper", formula);
    options.put("upper", coordinate -> coordinate.upper(bound));
    return this;
  }

  /** Makes an array's elements the sorted draws of its prior. */
  public Coordinate ordered() {
    options.put("ordered", isst.model.expression.Coordinate::ordered);
    return this;
  }

  /** Wraps it into [low, high), to which any prior is truncated. It can have no other bound. */
  public Coordinate periodic(double low, double high) {
    if (!(low < high && Double.isFinite(high - low))) {
      throw new InputException(
          "%s: periodic: expected finite low < high, not [%s, %s].".formatted(label, low, high));
    }
    options.put("periodic", coordinate -> coordinate.periodic(low, high));
    return this;
  }

  isst.model.expression.Coordinate build() {
    isst.model.expression.Coordinate built = shaped();
    for (UnaryOperator<isst.model.expression.Coordinate> option : options.values()) {
      built = option.apply(built);
    }
    return built;
  }

  private isst.model.expression.Coordinate shaped() {
    if (start.length > 1) {
      if (length != null && length != start.length) {
        throw new InputException(
            "%s: start: expected 1 value or %s, not %s.".formatted(label, length, start.length));
      }
      return array(label, name, start);
    } else if (length == null) {
      return start.length == 0 ? scalar(label, name) : scalar(label, name, start[0]);
    }
    return start.length == 0 ? array(label, name, length) : array(label, name, length, start[0]);
  }
}
