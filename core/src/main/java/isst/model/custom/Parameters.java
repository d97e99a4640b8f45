package isst.model.custom;

import isst.input.InputException;
import isst.input.Text;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A class's own keys in the configuration. A nested key is named with dots, as in "wall.radius".
 *
 * <p>Read them in the constructor: a key that it never asks for is reported as a mistake. A getter
 * throws an unchecked exception that names the key if the value has the wrong type, or if it is
 * missing and there is no fallback.
 */
public final class Parameters {
  private final Map<String, Object> values = new TreeMap<>();
  private final Set<String> asked = new TreeSet<>();

  /** Wraps numbers, strings, booleans, lists of numbers, and maps of more such values. */
  public Parameters(Map<String, ?> settings) {
    flatten("", settings);
  }

  private void flatten(String prefix, Map<?, ?> settings) {
    settings.forEach(
        (key, value) -> {
          if (value instanceof Map<?, ?> nested) {
            flatten(prefix + key + ".", nested);
          } else if (value != null) {
            values.put(prefix + key, value);
          }
        });
  }

  /** Whether the key is set. */
  public boolean has(String key) {
    asked.add(key);
    return values.containsKey(key);
  }

  /** Returns a finite number. */
  public double getDouble(String key) {
    return number(key, required(key), "a finite number");
  }

  /** Returns a finite number, or the fallback if the key is not set. */
  public double getDouble(String key, double fallback) {
    return has(key) ? getDouble(key) : fallback;
  }

  /** Returns a whole number, which may be written like 1e6. */
  public int getInt(String key) {
    double value = number(key, required(key), "a whole number");
    if (value != (int) value) {
      throw wrongType(key, required(key), "a whole number within ±" + Integer.MAX_VALUE);
    }
    return (int) value;
  }

  /** Returns a whole number, or the fallback if the key is not set. */
  public int getInt(String key, int fallback) {
    return has(key) ? getInt(key) : fallback;
  }

  /** Returns true for true, yes or on, and false for false, no or off. */
  public boolean getBoolean(String key) {
    return switch (required(key).toString()) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw wrongType(key, required(key), "true or false");
    };
  }

  /** Returns true or false, or the fallback if the key is not set. */
  public boolean getBoolean(String key, boolean fallback) {
    return has(key) ? getBoolean(key) : fallback;
  }

  /** Returns text. */
  public String getString(String key) {
    Object value = required(key);
    if (value instanceof List) {
      throw wrongType(key, value, "text");
    }
    return value.toString();
  }

  /** Returns text, or the fallback if the key is not set. */
  public String getString(String key, String fallback) {
    return has(key) ? getString(key) : fallback;
  }

  /** Returns a list of finite numbers, in a new array. */
  public double[] getDoubles(String key) {
    String kind = "a list of finite numbers";
    if (required(key) instanceof List<?> list) {
      return list.stream().mapToDouble(item -> number(key, item, kind)).toArray();
    }
    throw wrongType(key, required(key), kind);
  }

  /** Returns a list of finite numbers, or the fallback if the key is not set. */
  public double[] getDoubles(String key, double[] fallback) {
    return has(key) ? getDoubles(key) : fallback;
  }

  /** Maps each key that was never read to a spelling hint from {@link Text#suggestion}. */
  SortedMap<String, String> unknownKeys() {
    SortedMap<String, String> unknown = new TreeMap<>();
    for (String key : values.keySet()) {
      if (!asked.contains(key)) {
        unknown.put(key, Text.suggestion(key, asked));
      }
    }
    return unknown;
  }

  private Object required(String key) {
    asked.add(key);
    Object value = values.get(key);
    if (value == null) {
      String hint =
          Text.nearest(key, unknownKeys().keySet())
              .map(near -> " Is " + Text.quote(near) + " a misspelling of it?")
              .orElse("");
      throw new InputException("the key " + Text.quote(key) + " is required." + hint);
    }
    return value;
  }

  private static double number(String key, @Nullable Object value, String kind) {
    double number;
    try {
      number =
          value instanceof Number given
              ? given.doubleValue()
              : new BigDecimal(String.valueOf(value)).doubleValue();
    } catch (NumberFormatException notANumber) {
      throw wrongType(key, value, kind);
    }
    if (!Double.isFinite(number)) {
      throw wrongType(key, value, kind);
    }
    return number;
  }

  private static InputException wrongType(String key, @Nullable Object value, String kind) {
    return new InputException(
        "the key %s must be %s, not %s."
            .formatted(Text.quote(key), kind, Text.quote(String.valueOf(value))));
  }
}
