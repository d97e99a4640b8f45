package isst.spark.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import com.typesafe.config.ConfigValueType;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A grid of settings: every combination of the values of some keys. The last key varies fastest.
 */
record Sweep(Config base, SortedMap<String, List<Value>> axes) {
  static final int MAX_POINTS = 10_000;

  /** The axis whose values are groups of settings, from any sections, that vary together. */
  private static final String CASE = "case";

  /** Reads a configuration's sweep, less any key that the KEY=VALUE settings fix. */
  static Sweep of(Config given, List<String> settings) {
    Config overrides = Hocon.overrides(settings);
    Config config = overrides.withFallback(given).root().withOrigin(given.origin()).toConfig();
    return Hocon.translating(Value.place(given.origin()), () -> read(config, overrides));
  }

  private static Sweep read(Config config, Config overrides) {
    SortedMap<String, List<Value>> axes = new TreeMap<>();
    ConfigValue given = Hocon.resolve(config, true).root().get("sweep");
    if (given == null || given.valueType() == ConfigValueType.NULL) {
      return new Sweep(config, axes);
    }
    Value sweep = new Value("sweep", given);
    collect(new Section(sweep), "", axes);
    axes.keySet()
        .removeIf(
            key -> overrides.hasPath(key) && !(overrides.getValue(key) instanceof ConfigObject));
    if (axes.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) > MAX_POINTS) {
      throw sweep.error("a sweep may have " + MAX_POINTS + " points at most.");
    }
    return new Sweep(config, axes);
  }

  private static void collect(Section section, String prefix, Map<String, List<Value>> axes) {
    for (String name : section.keys()) {
      Value value = section.get(name);
      if (value.isObject() && !new Section(value).has("to")) {
        collect(new Section(value), prefix + name + ".", axes);
        continue;
      }
      List<Value> values = value.isObject() ? counting(value) : value.items();
      if (values.isEmpty() || !(value.isList() || value.isObject())) {
        throw value.expected("a list of values, or { from = 1, to = 100 }");
      }
      if (values.stream().map(Value::shown).distinct().count() < values.size()) {
        throw value.error("a value is listed twice.");
      }
      if (values.stream().anyMatch(v -> settings(prefix + name, v).root().containsKey("sweep"))) {
        throw value.error("a sweep cannot be swept.");
      }
      axes.put(prefix + name, values);
    }
  }

  private static List<Value> counting(Value value) {
    Section range = new Section(value).allow("from", "to");
    long from = range.get("from").count(Integer.MIN_VALUE, Long.MAX_VALUE - MAX_POINTS);
    long to = range.get("to").count(from, from + MAX_POINTS - 1);
    return LongStream.rangeClosed(from, to)
        .mapToObj(n -> ConfigValueFactory.fromAnyRef(n).withOrigin(value.raw().origin()))
        .map(n -> new Value(value.key(), n))
        .toList();
  }

  private static Config settings(String key, Value value) {
    if (!key.equals(CASE)) {
      return Hocon.at(key, value.raw());
    }
    if (value.raw() instanceof ConfigObject group) {
      return group.toConfig();
    }
    throw value.expected("groups of settings, each like { system.spins = 10, run.steps = 1e5 }");
  }

  List<String> keys() {
    return List.copyOf(axes.keySet());
  }

  /** Returns each point's values, in the order of the keys. With no keys there is one point. */
  List<List<Value>> points() {
    List<List<Value>> points = List.of(List.of());
    for (List<Value> axis : axes.values()) {
      points =
          points.stream()
              .flatMap(
                  point ->
                      axis.stream().map(v -> Stream.concat(point.stream(), Stream.of(v)).toList()))
              .toList();
    }
    return points;
  }

  /** Returns the configuration of one point. Substitutions see the swept values. */
  Config configuration(List<Value> point) {
    Config config = base;
    for (int i = 0; i < point.size(); i++) {
      config = settings(keys().get(i), point.get(i)).withFallback(config);
    }
    return Hocon.resolve(config.root().withOrigin(base.origin()).toConfig(), false);
  }
}
