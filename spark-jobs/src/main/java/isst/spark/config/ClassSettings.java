package isst.spark.config;

import isst.input.Text;
import isst.model.Model;
import isst.model.custom.CustomModel;
import java.util.Map;
import java.util.TreeMap;

/** Reads a system of type class. Its other keys go to the class's constructor. */
final class ClassSettings {
  private ClassSettings() {}

  static Model model(Section section) {
    String name = section.read("class", Value::text);
    Map<String, Object> own = new TreeMap<>();
    for (String key : section.keys()) {
      if (!key.equals("type") && !key.equals("class")) {
        own.put(key, section.read(key, value -> value.raw().unwrapped()));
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
}
