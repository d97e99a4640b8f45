package isst.spark.config;

import isst.input.InputException;
import isst.input.InputFiles;
import isst.input.Text;
import isst.tempering.Ladder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code tempering.weights}: uniform, a power of β, a list, or an earlier run's file. */
final class GivenWeights {
  private static final String KEY = "weights";

  private GivenWeights() {}

  /** Returns log ω at each node. */
  static double[] read(Section tempering, Ladder ladder, InputFiles files) {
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
    return fromFile(file.toString(), Text.decode(bytes), ladder);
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

  /** Reads the file as isst wrote it, or as a spreadsheet saved it again. */
  private static double[] fromFile(String file, String text, Ladder ladder) {
    List<String> lines = text.lines().toList();
    int header =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).toLowerCase(Locale.ROOT).contains("log_weight"))
            .findFirst()
            .orElseThrow(() -> InputException.at(file, 1, "no column is named log_weight."));
    String separator =
        Stream.of(";", "\t").filter(lines.get(header)::contains).findFirst().orElse(",");
    List<String> names = cells(lines.get(header).toLowerCase(Locale.ROOT), separator);
    double[] logWeights = new double[ladder.size()];
    Arrays.fill(logWeights, Double.NaN);
    for (int i = header + 1; i < lines.size(); i++) {
      List<String> cells = cells(lines.get(i), separator);
      if (cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      if (cells.size() > names.size()) {
        throw InputException.at(file, i + 1, "this row has more cells than the header.");
      }
      double beta = number(file, i + 1, cells, names, "beta");
      int node = ladder.nearest(beta);
      if (Math.abs(beta - ladder.nodes()[node]) > 1e-6 * beta || !Double.isNaN(logWeights[node])) {
        throw InputException.at(
            file,
            i + 1,
            "beta = "
                + Text.round(beta, 9)
                + " is listed twice or is not a node. Use the range, ladder"
                + " and nodes of the single run that wrote this file.");
      }
      logWeights[node] = number(file, i + 1, cells, names, "log_weight");
    }
    if (Arrays.stream(logWeights).anyMatch(Double::isNaN)) {
      throw InputException.at(
          file, lines.size(), "expected a row for each of the " + ladder.size() + " nodes.");
    }
    return logWeights;
  }

  private static List<String> cells(String line, String separator) {
    return Arrays.stream(line.split(separator, -1))
        .map(cell -> cell.replaceAll("[\"\u00a0]", "").strip())
        .toList();
  }

  private static double number(
      String file, int line, List<String> cells, List<String> names, String column) {
    int index = names.indexOf(column);
    String cell = index >= 0 && index < cells.size() ? cells.get(index) : "";
    String plain = cell.replace(',', '.').replace('\u2212', '-');
    if (!plain.matches("[-+]?(\\d{1,99}\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw InputException.at(
          file,
          line,
          "expected a number under " + column + ", but found " + Text.quote(cell) + ".");
    }
    return Double.parseDouble(plain);
  }
}
