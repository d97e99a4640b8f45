package isst.spark.report;

import com.fasterxml.jackson.core.JsonGenerator;
import isst.spark.report.Table.Frame;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What the page holds of predictions.csv: some rows to draw, and counts that cover all of them. */
final class Predictions {
  static final String FILE = "predictions.csv";

  /** For each column of the data. More marks than these would hide one another. */
  static final int MOST_ROWS = 500;

  private Predictions() {}

  /** Keeps evenly spaced rows. The page says so beside each chart. */
  static Excerpt excerpt(Table table, List<List<String>> points) {
    List<Frame> all = frames(table, points);
    int room =
        Math.max(1, Math.min(MOST_ROWS, 2 * Report.MAX_TABLE_ROWS / Math.max(1, all.size())));
    return new Excerpt(
        all.stream()
            .map(each -> new Frame(each.point(), Excerpt.spread(each.rows(), room)))
            .toList(),
        Optional.empty());
  }

  /** Writes, for each frame of the excerpt, how many observations lie within their intervals. */
  static void writeCoverage(JsonGenerator json, Table table, List<List<String>> points)
      throws IOException {
    json.writeArrayFieldStart("coverage");
    for (Frame frame : frames(table, points)) {
      double[] observed = table.numbers(frame, "observed");
      double[] low = table.numbers(frame, "q05");
      double[] high = table.numbers(frame, "q95");
      int[] present =
          IntStream.range(0, observed.length).filter(i -> !Double.isNaN(observed[i])).toArray();
      json.writeStartObject();
      json.writeNumberField("rows", observed.length);
      json.writeNumberField("missing", observed.length - present.length);
      json.writeNumberField(
          "undefined", IntStream.of(present).filter(i -> Double.isNaN(low[i])).count());
      json.writeNumberField(
          "within",
          IntStream.of(present)
              .filter(i -> low[i] <= observed[i] && observed[i] <= high[i])
              .count());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static List<Frame> frames(Table table, List<List<String>> points) {
    return points.stream().flatMap(point -> table.frames(point).stream()).toList();
  }
}
