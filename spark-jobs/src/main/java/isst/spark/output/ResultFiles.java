package isst.spark.output;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import isst.diagnostics.Answer;
import isst.input.InputException;
import isst.input.Text;
import isst.spark.report.Report;
import isst.spark.report.ShownColumns;
import isst.spark.store.Envelope;
import isst.spark.store.Folder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/**
 * Writes a run's results to its folder. Each file is replaced whole, so it can be read any time.
 */
public record ResultFiles(Folder folder) {
  public static final String REPORT = "report.html";
  public static final String LOG = "spark.log";
  static final String MANIFEST = "manifest.json";

  /** Writes the tables, the report, and then the manifest, so that its status covers them. */
  public void write(SweepResults results, Status status) throws IOException {
    List<String> names = results.tableNames();
    // A run that returns to its warm-up has fewer tables than before.
    for (String name : storedManifest().map(ResultFiles::tablesOf).orElse(List.of())) {
      if (names.stream().noneMatch(table -> name.equals(table + ".csv"))) {
        folder.delete(name);
      }
    }
    Set<String> arrays = results.largeArrays().keySet();
    Map<String, String> tables = new LinkedHashMap<>();
    for (String name : names) {
      String file = name + ".csv";
      folder.write(
          file,
          out -> {
            ShownColumns shown = new ShownColumns(file, arrays);
            results.writeCsv(
                name,
                line -> {
                  byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
                  out.write(bytes);
                  shown.write(bytes);
                });
            tables.put(file, new String(shown.bytes(), StandardCharsets.UTF_8));
          });
    }
    String manifest = ManifestText.of(results, tables.keySet(), status);
    if (!tables.isEmpty() || status.error().isPresent() || folder.exists(REPORT)) {
      folder.writeText(REPORT, Report.render(manifest, tables));
    }
    folder.writeText(MANIFEST, manifest);
  }

  /** Says in the manifest, if there is one, and in the report, why the run has stopped. */
  public void markFailed(String reason) throws IOException {
    if (storedManifest().orElse(null) instanceof ObjectNode manifest) {
      manifest.put("status", "failed").put("reason", reason);
      Stream.of(Answer.values())
          .map(ManifestText::verdictField)
          .filter(manifest::has)
          .forEach(
              field ->
                  manifest.put(field, ManifestText.afterFailure(manifest.get(field).asText())));
      Stream.of("warnings", "brief_warnings")
          .filter(manifest::has)
          .forEach(list -> manifest.withArray(list).insert(0, reason));
      folder.writeText(MANIFEST, manifest.toPrettyString() + "\n");
      rewriteReport();
    }
  }

  /** Whether a walker diverged before there were any results, so that nothing here is of use. */
  public boolean divergedInWarmUp() throws IOException {
    return storedManifest()
        .filter(
            parsed ->
                parsed.path("diverged").asBoolean() && parsed.at("/progress/steps").asLong() == 0)
        .isPresent();
  }

  /** Whether a run has written its manifest. */
  public boolean hasManifest() throws IOException {
    return folder.exists(MANIFEST);
  }

  /** Deletes what a run writes before it has any tables. */
  public void clear() throws IOException {
    for (String name : List.of(MANIFEST, REPORT, LOG)) {
      folder.delete(name);
    }
  }

  /** Writes the report again, from the manifest and the tables alone. */
  public void rewriteReport() throws IOException {
    String manifest = text(MANIFEST);
    JsonNode parsed =
        parse(manifest)
            .orElseThrow(
                () ->
                    new InputException(
                        folder.describe(MANIFEST)
                            + " is damaged. Resuming the run writes it again."));
    Map<String, String> tables = new LinkedHashMap<>();
    Set<String> arrays = new HashSet<>();
    parsed.path(ManifestText.LARGE_ARRAYS).fieldNames().forEachRemaining(arrays::add);
    // The report of fits by group needs only the manifest.
    for (String name : parsed.has(ManifestText.BY) ? List.<String>of() : tablesOf(parsed)) {
      ShownColumns shown = new ShownColumns(name, arrays);
      folder.copy(existing(name), shown);
      tables.put(name, Text.decode(shown.bytes()));
    }
    folder.writeText(REPORT, Report.render(manifest, tables));
  }

  /** Returns the tables that a manifest lists, without any name that leads out of the folder. */
  private static List<String> tablesOf(JsonNode manifest) {
    return StreamSupport.stream(manifest.path("tables").spliterator(), false)
        .map(JsonNode::asText)
        .filter(name -> name.matches("[^/\\\\:]+\\.csv"))
        .toList();
  }

  /** Refuses a folder whose manifest is of a newer format. A missing or damaged one passes. */
  public void requireKnownFormat() throws IOException {
    storedManifest();
  }

  /** Returns how many rounds the manifest has seen: none, if it is missing or damaged. */
  public int reportedRounds() throws IOException {
    return storedManifest().map(parsed -> parsed.at("/timings/rounds").asInt()).orElse(0);
  }

  private Optional<JsonNode> storedManifest() throws IOException {
    return hasManifest() ? parse(text(MANIFEST)) : Optional.empty();
  }

  private Optional<JsonNode> parse(String manifest) {
    try {
      JsonNode parsed = new ObjectMapper().readTree(manifest);
      Envelope.requireKnown(parsed.path("format").asInt(), folder.describe(MANIFEST));
      return Optional.of(parsed).filter(JsonNode::isObject);
    } catch (JacksonException damaged) {
      return Optional.empty();
    }
  }

  private String text(String name) throws IOException {
    return Text.decode(folder.read(existing(name)));
  }

  private String existing(String name) throws IOException {
    if (!folder.exists(name)) {
      throw new InputException(
          folder.describe(name) + " is missing, so this is not a run's whole folder.");
    }
    return name;
  }
}
