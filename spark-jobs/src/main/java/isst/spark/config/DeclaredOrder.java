package isst.spark.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import isst.input.InputException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/**
 * Finds the order in which a Python model's coordinates are declared. HOCON keeps each key's line
 * but not its place in it, so the text is parsed again with every key on a line of its own.
 */
final class DeclaredOrder {
  /** Under {@code system}. It also keeps the order in a stored job. */
  static final String KEY = "order";

  /** Texts, comments and substitutions, which stay as they are, or else a comma or a brace. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"\"\"(?s:.*?)\"\"\"+|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|(?:#|//).*|\\$\\{|([,{])");

  private DeclaredOrder() {}

  /** Returns a text that means the same, with a new line after each comma and opening brace. */
  static String spread(String text) {
    return TOKEN.matcher(text).replaceAll(token -> token.group(1) == null ? "$0" : "$0\n");
  }

  /** Returns a configuration with the order, if it needs one and all are in one file. */
  static Config addTo(Config given, Supplier<Config> spread) {
    try {
      if (!"python".equals(Hocon.resolve(given, true).getString("system.type"))) {
        return given;
      }
      ConfigObject coordinates = Hocon.resolve(spread.get(), true).getObject("system.coordinates");
      if (coordinates.values().stream()
              .map(value -> Value.source(value.origin()))
              .distinct()
              .count()
          > 1) {
        return given;
      }
      List<String> names =
          coordinates.entrySet().stream()
              .filter(entry -> entry.getValue().valueType() != ConfigValueType.NULL)
              .sorted(Comparator.comparingInt(entry -> entry.getValue().origin().lineNumber()))
              .map(Map.Entry::getKey)
              .toList();
      return given.withFallback(
          Hocon.at(
              "system." + KEY, ConfigValueFactory.fromIterable(names).withOrigin(given.origin())));
    } catch (ConfigException | InputException notYetKnown) {
      // Whatever is wrong is reported when the system is read.
      return given;
    }
  }
}
