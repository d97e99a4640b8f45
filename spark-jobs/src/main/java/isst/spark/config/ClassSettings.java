package isst.spark.config;

import isst.input.Text;
import isst.model.Model;
import isst.model.custom.CustomModel;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Reads a system of type class. Its other keys go to the class's constructor. */
final class ClassSettings {
  private ClassSettings() {}

  static Model model(Section section) {
    String name = section.read("class", Value::text);
    Map<String, Object> own = new TreeMap<>();
    for (String key : section.keys()) {
      if (!key.equals("type") && !key.equals("class")) {
        own.put(key, section.read(key, ClassSettings::plain));
      }
    }
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    CustomModel model = section.blaming("class", () -> CustomModel.load(name, own, loader));
    if (!model.unknownKeys().isEmpty()) {
      String key = model.unknownKeys().firstKey();
      throw section.error(
          key.split("\\.", -1)[0],
          "unknown key: the class never asks for "
              + Text.quote(key)
              + "."
              + model.unknownKeys().get(key));
    }
    return model;
  }

  /**
   * A number whose spelling would be lost stays text, which the class can still read as a number.
   */
  private static Object plain(Value value) {
    if (value.isObject()) {
      Section inner = new Section(value);
      return inner.keys().stream()
          .collect(Collectors.toMap(key -> key, key -> plain(inner.get(key))));
    }
    Object unwrapped = value.raw().unwrapped();
    return unwrapped instanceof Number && !unwrapped.toString().equals(value.asWritten())
        ? value.asWritten()
        : unwrapped;
  }
}
