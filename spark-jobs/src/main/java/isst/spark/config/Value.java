package isst.spark.config;

import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigOrigin;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import isst.input.InputException;
import isst.input.Text;
import java.math.BigDecimal;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.LongPredicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** One setting as the user gave it, which knows where it came from. */
record Value(String key, ConfigValue raw) {
  /** The origin of values from the command line. */
  static final String COMMAND_LINE = "--set";

  private static final ConfigRenderOptions CONCISE = ConfigRenderOptions.concise().setJson(false);

  /** Returns "file:line" for a value, or whatever else is known of its origin. */
  static String place(ConfigOrigin origin) {
    String file = source(origin);
    return origin.lineNumber() > 0 && !file.equals(COMMAND_LINE)
        ? file + ":" + origin.lineNumber()
        : file;
  }

  /**
   * The library's description is "file: line", with "merge of" for a value given in pieces. Of
   * those, the first file counts.
   */
  static String source(ConfigOrigin origin) {
    Matcher first =
        Pattern.compile("(?s)(?:merge of )?(.*?)(?:: \\d+(?:-\\d+)?(?:,.*)?)?")
            .matcher(
                origin
                    .description()
                    .replaceFirst("^merge of ((env variables?( \\w+)?|--set(: \\d+)?),)+", ""));
    return first.matches() ? first.group(1) : origin.description();
  }

  /** Returns "file:line: key". */
  String label() {
    return place(raw.origin()) + ": " + key;
  }

  InputException error(String reason) {
    return new InputException(label() + ": " + reason);
  }

  InputException expected(String allowed) {
    return error(
        "expected %s, but found %s.%s"
            .formatted(allowed, Text.quote(shown()), Typos.hintFor(shown())));
  }

  /** The value as text, as in a table's cell. */
  String shown() {
    return raw.unwrapped() instanceof String text
        ? text
        : raw instanceof ConfigObject ? "{" + raw.render(CONCISE) + "}" : raw.render(CONCISE);
  }

  /** Returns the file that gave each text in this value. */
  List<String> sources() {
    if (isObject()) {
      Section section = new Section(this);
      return section.keys().stream()
          .flatMap(inner -> section.get(inner).sources().stream())
          .toList();
    } else if (isList()) {
      return items().stream().flatMap(item -> item.sources().stream()).toList();
    }
    return raw.valueType() == ConfigValueType.STRING ? List.of(source(raw.origin())) : List.of();
  }

  boolean isList() {
    return raw instanceof ConfigList;
  }

  boolean isObject() {
    return raw instanceof ConfigObject;
  }

  /** Returns a list's entries, or a single value as a list of one. */
  List<Value> items() {
    return raw instanceof ConfigList list
        ? list.stream().map(item -> new Value(key, item)).toList()
        : List.of(this);
  }

  String text() {
    if (isList() || isObject() || raw.valueType() == ConfigValueType.NULL) {
      throw expected("text");
    }
    return shown();
  }

  /** Returns an absolute path. A relative one starts from the file that gave it. */
  Path path() {
    try {
      return folder().resolve(Locations.pathOf(text()));
    } catch (InvalidPathException e) {
      if (text().indexOf(0) >= 0) {
        throw expected("a path");
      }
      return folder().resolve(inAscii(text()));
    }
  }

  /**
   * Under the C locale Java cannot name a file with an accent. A stored job needs no real file, and
   * finds its copies by this spelling too.
   */
  static String inAscii(String path) {
    return path.chars()
        .mapToObj(c -> c < 128 ? Character.toString(c) : "%" + Integer.toHexString(c))
        .collect(Collectors.joining());
  }

  /** A number as it was written, such as 1.10 or 007, and any other value as it is shown. */
  String asWritten() {
    return raw.valueType() == ConfigValueType.NUMBER
        ? raw.atKey("number").getString("number")
        : shown();
  }

  /** The folder from which this value's relative paths start. */
  Path folder() {
    String file = source(raw.origin());
    return file.equals(COMMAND_LINE)
        ? Path.of("").toAbsolutePath()
        : Path.of(file).toAbsolutePath().resolveSibling("");
  }

  boolean flag() {
    return switch (shown()) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected("true or false");
    };
  }

  double number() {
    return number("a number", value -> true);
  }

  double[] numbers() {
    return items().stream().mapToDouble(Value::number).toArray();
  }

  double positive() {
    return number("a number above zero", value -> value > 0);
  }

  double nonNegative() {
    return number("a number, zero or more", value -> value >= 0);
  }

  double number(String allowed, DoublePredicate valid) {
    double value =
        raw.unwrapped() instanceof Number number
            ? number.doubleValue()
            : decimal(allowed).doubleValue();
    if (!Double.isFinite(value) || !valid.test(value)) {
      throw expected(allowed);
    }
    return value + 0.0;
  }

  /** Returns a whole number, which may be written as 1e6. */
  long count(long least, long most) {
    return count("a whole number from " + least + " to " + most, n -> n >= least && n <= most);
  }

  long count(String allowed, LongPredicate valid) {
    try {
      long value = decimal(allowed).longValueExact();
      if (valid.test(value)) {
        return value;
      }
    } catch (ArithmeticException e) {
      throw expected(allowed);
    }
    throw expected(allowed);
  }

  int intCount(int least, int most) {
    return (int) count(least, most);
  }

  private BigDecimal decimal(String allowed) {
    try {
      return new BigDecimal(shown().strip());
    } catch (NumberFormatException e) {
      throw expected(allowed);
    }
  }

  /** Returns two different numbers, given in either order, the lower first. */
  double[] range(ToDoubleFunction<Value> read) {
    double[] ends = items().stream().mapToDouble(read).sorted().toArray();
    if (ends.length != 2 || ends[0] == ends[1] || Double.isInfinite(ends[1] - ends[0])) {
      throw expected("a range of two different numbers, such as [1, 3]");
    }
    return ends;
  }

  String oneOf(List<String> choices) {
    String choice = shown();
    if (!choices.contains(choice)) {
      throw error(Text.notOneOf(choice, choices) + Typos.hintFor(choice));
    }
    return choice;
  }

  /** Returns the constant whose name, in lower case with hyphens, this is. */
  <E> E choice(Class<E> type) {
    List<String> names =
        Arrays.stream(type.getEnumConstants()).map(c -> nameOf((Enum<?>) c)).toList();
    return type.getEnumConstants()[names.indexOf(oneOf(names))];
  }

  static String nameOf(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
