package isst.spark.config;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import isst.input.InputException;
import isst.input.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * An object in the configuration. Reading a key records the value that was used, default or not, so
 * that the recorded settings are themselves a configuration that gives the same experiment.
 */
final class Section {
  private final Value value;
  private final ConfigObject object;
  private final Map<String, Object> resolved = new LinkedHashMap<>();
  private final Map<String, Section> sections = new HashMap<>();

  Section(Value value) {
    if (!(value.raw() instanceof ConfigObject given)) {
      throw value.expected("keys and values in braces");
    }
    this.value = value;
    object = given;
  }

  /** The settings that have been read. */
  Map<String, Object> resolved() {
    return resolved;
  }

  /** Refuses any key but these. This comes first, so that a misspelt key is not called missing. */
  Section allow(List<String> known) {
    for (String key : keys()) {
      if (!known.contains(key)) {
        String hint =
            Keys.homeOf(key)
                .map(home -> " Did you mean " + Text.quote(home) + "?")
                .orElseGet(() -> Text.suggestion(key, known));
        throw get(key)
            .error("unknown key." + hint + " Allowed here: " + String.join(", ", known) + ".");
      }
    }
    return this;
  }

  Section allow(String... known) {
    return allow(List.of(known));
  }

  /** The keys that are given, in alphabetical order: HOCON keeps no other. */
  List<String> keys() {
    return object.keySet().stream().filter(this::has).sorted().toList();
  }

  boolean has(String key) {
    ConfigValue given = object.get(key);
    return given != null && given.valueType() != ConfigValueType.NULL;
  }

  /** Returns a required key's value, without recording it. */
  Value get(String key) {
    if (!has(key)) {
      throw error(key, "this key is required.");
    }
    return new Value(fullName(key), requireNonNull(object.get(key)));
  }

  /** Reads and records a required key. */
  <T> T read(String key, Function<Value, T> reader) {
    return record(key, reader.apply(get(key)));
  }

  /** Reads and records a key that has a default. */
  <T> T read(String key, Function<Value, T> reader, T fallback) {
    return has(key) ? read(key, reader) : record(key, fallback);
  }

  /** Returns the section under a key, which is empty if the key is not given. */
  Section section(String key) {
    Value empty =
        new Value(fullName(key), ConfigFactory.empty().root().withOrigin(object.origin()));
    Section section =
        sections.computeIfAbsent(key, name -> new Section(has(key) ? get(key) : empty));
    resolved.put(key, section.resolved);
    return section;
  }

  /** Returns the section under a key, if the key is given. */
  Optional<Section> optionalSection(String key) {
    return has(key) ? Optional.of(section(key)) : Optional.empty();
  }

  /** Records the value used for a key, and returns it. */
  <T> T record(String key, T used) {
    resolved.put(key, plain(used));
    return used;
  }

  private static Object plain(Object used) {
    if (used instanceof Enum<?> constant) {
      return Value.nameOf(constant);
    } else if (used instanceof double[] numbers) {
      return Arrays.stream(numbers).boxed().toList();
    } else if (used instanceof List<?> list) {
      return list.stream().map(Section::plain).toList();
    } else if (used instanceof Double number && number.isInfinite()) {
      return "infinity";
    }
    return used instanceof Path ? used.toString() : used;
  }

  /** Returns an error at a key, or at this section if the key is not given. */
  InputException error(String key, String reason) {
    return (has(key) ? get(key) : new Value(fullName(key), object)).error(reason);
  }

  /** Runs something that may refuse its input, and says which key the refusal is about. */
  <T> T blaming(String key, Supplier<T> action) {
    try {
      return action.get();
    } catch (InputException e) {
      throw error(key, String.valueOf(e.getMessage()));
    }
  }

  private String fullName(String key) {
    return value.key().isEmpty() ? key : value.key() + "." + key;
  }
}
