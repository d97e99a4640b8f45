package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a run's folder as a user's script would. */
public record Results(Path folder) {
  /** One row of a table, by column. */
  public record Row(Map<String, String> cells) {
    public double number(String column) {
      return Double.parseDouble(cells.get(column));
    }
  }

  /** Returns a table that has no quoted cells. */
  public List<Row> table(String name) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(name + ".csv"));
    String[] header = lines.get(0).split(",");
    List<Row> rows = new ArrayList<>();
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",");
      rows.add(
          new Row(
              IntStream.range(0, header.length)
                  .boxed()
                  .collect(Collectors.toMap(i -> header[i], i -> cells[i]))));
    }
    return rows;
  }

  /** Returns the row of averages.csv for an observable at a value of a column, such as beta. */
  public Row average(String observable, String column, double value) throws IOException {
    return table("averages").stream()
        .filter(
            row -> row.cells.get("observable").equals(observable) && row.number(column) == value)
        .findFirst()
        .orElseThrow();
  }

  /** Returns the text of every CSV file, by name. There must be some. */
  public Map<String, String> csvFiles() throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> listed = Files.list(folder)) {
      for (Path file : listed.filter(path -> path.toString().endsWith(".csv")).toList()) {
        files.put(file.getFileName().toString(), Files.readString(file));
      }
    }
    assertThat(files).containsKey("thermodynamics.csv");
    return files;
  }

  public JsonNode manifest() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("manifest.json").toFile());
  }
}
