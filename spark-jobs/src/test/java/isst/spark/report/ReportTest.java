package isst.spark.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import isst.input.InputException;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportTest {
  private static final String SWEEP = "{\"sweep\": [\"run.seed\"]}";

  /** Reads the data as a browser would: up to the first thing that could end the element. */
  private static JsonNode dataOf(String page) throws IOException {
    String opening = "type=\"application/json\">";
    int start = page.indexOf(opening) + opening.length();
    int end = page.indexOf('<', start);
    assertThat(page.startsWith("</script>\n<script>", end)).isTrue();
    return new ObjectMapper().readTree(page.substring(start, end));
  }

  private static JsonNode framesOf(JsonNode data, String name) {
    return data.get("tables").findParents("name").stream()
        .filter(table -> table.get("name").asText().equals(name))
        .findFirst()
        .orElseThrow()
        .get("frames");
  }

  private static String histogram(int points, int temperatures, int bins) {
    StringBuilder csv = new StringBuilder("beta,temperature,x,density,run.seed\n");
    for (int point = 0; point < points; point++) {
      for (int row = 0; row < temperatures * bins; row++) {
        csv.append(row / bins + ",1," + row % bins + "," + row + "," + point + "\n");
      }
    }
    return csv.toString();
  }

  @Provide
  Arbitrary<String> names() {
    return Arbitraries.of(
            "</script>", "<!--", "@DATA@", "@SCRIPT@", "$1", "\\", "\"", ",", "\n", "\u2028", "β")
        .list()
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }

  @Property(tries = 50, seed = "1")
  void namesReachThePageUnchanged(@ForAll("names") String name) throws IOException {
    JsonNode data = dataOf(new SampleRun(List.of(name)).render());
    assertThat(data.at("/manifest/name").asText()).isEqualTo(name);
    assertThat(data.at("/points/0/0").asText()).isEqualTo(name);
    assertThat(framesOf(data, "averages.csv").at("/0/columns/2").asText()).isEqualTo(name);
    assertThat(framesOf(data, "summary.csv").at("/0/columns/2").asText()).isEqualTo(name);
  }

  @Test
  void predictionsAreThinnedButCountedInFull() throws IOException {
    // Of each ten rows, one is missing, one has no prediction, one is outside and one is on an end.
    List<String> kinds = List.of("NaN,1,0,1,2", "1,NaN,NaN,NaN,NaN", "3,1,0,1,2", "2,1,0,1,2");
    StringBuilder csv = new StringBuilder("data,row,observed,mean,q05,q50,q95\n");
    for (int row = 0; row < 100_000; row++) {
      csv.append("k," + row + "," + (row % 10 < 4 ? kinds.get(row % 10) : "1,1,0,1,2") + "\n");
    }
    csv.append("y,0,-1,1,0,1,2\n");
    JsonNode data = dataOf(Report.render("{}", Map.of("predictions.csv", csv.toString())));
    assertThat(data.get("coverage").toString().replace("\"", ""))
        .isEqualTo(
            "[{rows:100000,missing:10000,undefined:10000,within:70000},{rows:1,missing:0,undefined:0,within:0}]");
    JsonNode rows = framesOf(data, "predictions.csv").at("/0/columns/1");
    assertThat(rows).hasSize(Predictions.MOST_ROWS);
    assertThat(rows.get(rows.size() - 1).asText()).isEqualTo("99999");
    assertThatThrownBy(() -> Report.render("{}", Map.of("predictions.csv", "data,observed\ny,?\n")))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("observed is not a number");
  }

  @Test
  void anArrayThatIsTooLongCrowdsOutNoOther() throws IOException {
    StringBuilder csv = new StringBuilder("observable,mean\n");
    IntStream.range(0, 20).forEach(i -> csv.append("x_" + i + ",1\n"));
    IntStream.range(0, 40_000).forEach(i -> csv.append("y_rep_" + i + ",1\n"));
    String manifest = "{\"large_arrays\": {\"x\": 20, \"y_rep\": 40000}}";
    JsonNode data = dataOf(Report.render(manifest, Map.of("summary.csv", csv.toString())));
    assertThat(framesOf(data, "The part on arrays of summary.csv").at("/0/length").asInt())
        .isEqualTo(20);
    assertThat(data.get("omissions").toString()).contains("elements of y_rep");
  }

  @Test
  void manyDrawsAreThinnedEvenlyAndThePageSaysSo() throws IOException {
    StringBuilder csv = new StringBuilder("walker,x\n");
    for (int row = 0; row < 50_000; row++) {
      csv.append(row / 25_000 + "," + row + "\n");
    }
    JsonNode data = dataOf(Report.render("{}", Map.of("draws.csv", csv.toString())));
    JsonNode x = framesOf(data, "draws.csv").at("/0/columns/1");
    assertThat(x).hasSize(Excerpt.MOST_DRAWS);
    assertThat(x.get(Excerpt.MOST_DRAWS - 1).asInt()).isEqualTo(49_999);
    assertThat(data.at("/omissions/0").asText())
        .isEqualTo("draws.csv is drawn from 4000 of its 50000 rows.");
  }

  @Test
  void ofManyModesWithManyObservablesTheHeaviestAreKept() throws IOException {
    StringBuilder csv = new StringBuilder("mode" + ",x".repeat(199) + "\n");
    IntStream.rangeClosed(1, 2000).forEach(mode -> csv.append(mode + ",0".repeat(199) + "\n"));
    JsonNode data = dataOf(Report.render("{}", Map.of("modes.csv", csv.toString())));
    assertThat(framesOf(data, "modes.csv").at("/0/columns/0"))
        .map(JsonNode::asInt)
        .isEqualTo(IntStream.rangeClosed(1, 1000).boxed().toList());
    assertThat(data.at("/omissions/0").asText())
        .isEqualTo("modes.csv is drawn from 1000 of its 2000 rows.");
  }

  @Test
  void stripsOnlyTheApostropheThatGuardsAFormula() throws IOException {
    String csv = "steps,'=key\r\n1,'=1+1\r\n1,\"'-a,b\"\r\n1,'tis\r\n1,-1";
    String page = Report.render("{\"sweep\": [\"=key\"]}", Map.of("diagnostics.csv", csv));
    assertThat(dataOf(page).get("points"))
        .map(point -> point.get(0).asText())
        .containsExactly("=1+1", "-a,b", "'tis", "-1");
  }

  @Test
  void isSelfContainedWithoutAnyTable() {
    String page = Report.render("{\"status\": \"running\"}", Map.of("averages.csv", ""));
    assertThat(page).contains("default-src 'none'", "Licensed to the Apache Software Foundation");
    assertThat(page.toLowerCase(Locale.ROOT).split("</script", -1)).hasSize(4);
    assertThat(page).doesNotContain("<!--");
  }

  @Test
  void thePolicyAllowsTheInlinedLibrary() {
    String page = Report.render("{}", Map.of());
    int start = page.indexOf("<script>") + "<script>".length();
    String library = page.substring(start, page.indexOf("</script>", start));
    assertThat(page.substring(0, page.indexOf("<style>"))).contains(Page.hash(library));
  }

  @Test
  void ignoresUnknownFilesAndTheOrderOfTheRest() {
    String csv = histogram(1, 2, 3);
    var tables = new TreeMap<>(Map.of("histogram-a.csv", csv, "histogram-b.csv", csv));
    String page = Report.render(SWEEP, tables);
    tables.put("other.csv", "a,b\n1\n");
    assertThat(Report.render(SWEEP, tables.descendingMap())).isEqualTo(page);
  }

  @Test
  void keepsEveryDigitOfASeedAndOfBinCentres() throws IOException {
    String csv = "beta,temperature,density,density\n1,1,1000000.123456,1.23456789E-300\n";
    JsonNode data =
        dataOf(Report.render("{\"seed\": 9007199254740993}", Map.of("histogram-d.csv", csv)));
    assertThat(data.at("/manifest/seed").textValue()).isEqualTo("9007199254740993");
    assertThat(framesOf(data, "histogram-d.csv").at("/0/columns"))
        .map(JsonNode::asText)
        .containsExactly("1", "1", "1000000.123456", "1.2346E-300");
    assertThat(data.get("omissions")).isEmpty();
  }

  @Test
  void spreadsItsPointsOverALargeSweep() throws IOException {
    String csv =
        IntStream.range(0, 10_000)
            .mapToObj(seed -> "1," + seed + "\n")
            .collect(Collectors.joining("", "beta,run.seed\n", ""));
    JsonNode data = dataOf(Report.render(SWEEP, Map.of("thermodynamics.csv", csv)));
    assertThat(framesOf(data, "thermodynamics.csv")).hasSize(Report.MAX_POINTS);
    assertThat(data.get("points"))
        .map(point -> point.get(0).asInt())
        .doesNotHaveDuplicates()
        .startsWith(0)
        .endsWith(9999);
    assertThat(data.at("/omissions/0").asText()).contains("128 of the 10000 sweep points");
  }

  @Test
  void thinsTheTemperaturesOfALargeHistogramAndLeavesASmallOneWhole() throws IOException {
    var tables =
        Map.of("histogram-a.csv", histogram(1, 25, 40_000), "histogram-b.csv", histogram(1, 25, 9));
    JsonNode data = dataOf(Report.render(SWEEP, tables));
    assertThat(framesOf(data, "histogram-b.csv")).hasSize(25);
    assertThat(framesOf(data, "histogram-a.csv"))
        .allMatch(frame -> frame.get("length").asInt() == 40_000)
        .map(frame -> frame.at("/columns/0").asInt())
        .containsExactly(0, 5, 10, 14, 19, 24);
    assertThat(data.get("omissions"))
        .map(JsonNode::asText)
        .containsExactly("histogram-a.csv is drawn at 6 of 25 temperatures.");
  }

  @Property(tries = 100, seed = "1")
  void anExcerptFitsAndSaysWhenItIsPartial(
      @ForAll("sizes") int points,
      @ForAll("sizes") int temperatures,
      @ForAll("sizes") int bins,
      @ForAll("sizes") int rootOfMaxRows) {
    int maxRows = rootOfMaxRows * rootOfMaxRows;
    Table table =
        new Table(
            "histogram-x.csv",
            histogram(points, temperatures, bins),
            List.of("run.seed"),
            name -> true);
    Excerpt excerpt = Excerpt.of(table, table.points(), maxRows);
    assertThat(Table.rowCount(excerpt.frames())).isLessThanOrEqualTo(maxRows);
    assertThat(excerpt.frames().isEmpty()).isEqualTo(bins > maxRows);
    assertThat(excerpt.omission().isPresent()).isEqualTo(points * temperatures * bins > maxRows);
  }

  @Provide
  Arbitrary<Integer> sizes() {
    return Arbitraries.integers().between(1, 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{", "{\"sweep\": [\"a", "{\"a\": }"})
  void namesADamagedManifest(String manifest) {
    assertThatThrownBy(() -> Report.render(manifest, Map.of()))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("manifest.json: ");
  }

  @Test
  void namesADamagedRow() {
    assertThatThrownBy(() -> Report.render("{}", Map.of("weights.csv", "beta,share\n1,1\n2")))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("weights.csv: row 2 ");
  }
}
