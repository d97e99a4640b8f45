package isst.spark.config;

import isst.density.Ladder;
import isst.input.InputFiles;
import isst.input.Text;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Reads {@code tempering.weights}: uniform, a power of β, a list, or an earlier run's file. */
final class GivenWeights {
  private static final String KEY = "weights";

  private GivenWeights() {}

  /** Returns log ω at each node. */
  static double[] read(
      Section tempering,
      Ladder ladder,
      InputFiles files,
      Function<String, Optional<String>> point) {
    Value value = tempering.get(KEY);
    if (value.isList()) {
      double[] weights = tempering.read(KEY, list -> onePerNode(list, Value::positive, ladder));
      return Arrays.stream(weights).map(StrictMath::log).toArray();
    }
    if (value.isObject()) {
      return fromFormula(tempering.section(KEY).allow("power", "log"), ladder);
    }
    if (value.shown().equals("uniform")) {
      tempering.record(KEY, "uniform");
      return new double[ladder.size()];
    }
    Path file = tempering.read(KEY, Value::path);
    byte[] bytes =
        files
            .find(file)
            .orElseThrow(
                () ->
                    value.expected(
                        "uniform, a list, { power = p }, { log = [...] } or the path of a"
                            + " weights.csv that exists"));
    WeightsFile table = new WeightsFile(file.toString(), Text.decode(bytes));
    double[] logWeights = table.logWeights(ladder, point);
    if (table.isOfASweep()) {
      // A stored point no longer knows its labels.
      tempering.record(KEY, Map.of("log", Arrays.stream(logWeights).boxed().toList()));
    }
    return logWeights;
  }

  private static double[] fromFormula(Section section, Ladder ladder) {
    if (section.has("log") && !section.has("power")) {
      return section.read("log", list -> onePerNode(list, Value::number, ladder));
    }
    double power = section.read("power", Value::number);
    if (section.has("log") || ladder.nodes()[0] == 0) {
      throw section.error("power", "a power goes with neither log nor a node at beta = 0.");
    }
    return Arrays.stream(ladder.nodes()).map(beta -> power * StrictMath.log(beta)).toArray();
  }

  private static double[] onePerNode(Value list, ToDoubleFunction<Value> read, Ladder ladder) {
    if (list.items().size() != ladder.size()) {
      throw list.expected(
          "one number for each of the " + ladder.size() + " nodes, from hot to cold");
    }
    return list.items().stream().mapToDouble(read).toArray();
  }
}
