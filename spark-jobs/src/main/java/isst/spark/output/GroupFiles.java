package isst.spark.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import isst.results.Table;
import isst.spark.report.Report;
import isst.spark.store.Folder;
import isst.spark.store.Group;
import isst.spark.store.GroupFit;
import isst.spark.store.GroupStore;
import isst.spark.store.ParquetOutput;
import isst.spark.store.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.IntStream;
import org.apache.commons.lang3.function.FailableBiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes the results of fits by group. It holds one group's fit at a time. */
public final class GroupFiles {
  private final Folder folder;
  private final GroupStore.Grouped all;
  private final SortedMap<Integer, Records.Place> fits;
  private final boolean hasWholeKeys;

  /** By table: every column that some group has, with the class of its cells. */
  private final Map<String, Map<String, Class<?>>> columns = new LinkedHashMap<>();

  private GroupFiles(
      Folder folder, GroupStore.Grouped all, SortedMap<Integer, Records.Place> fits) {
    this.folder = folder;
    this.all = all;
    this.fits = fits;
    hasWholeKeys =
        all.groups().stream().map(Group::key).allMatch(key -> key.matches("|0|-?[1-9]\\d{0,17}"));
  }

  /** Writes the tables of the finished fits, then the report, and last the manifest. */
  public static GroupSummary write(
      Folder folder, GroupStore.Grouped all, SortedMap<Integer, Records.Place> fits, Status status)
      throws IOException {
    return new GroupFiles(folder, all, fits).write(status);
  }

  private GroupSummary write(Status status) throws IOException {
    GroupSummary summary = new GroupSummary(all.job().by(), all.groups().size());
    forEachFit(
        (key, fit) -> {
          summary.add(key, fit);
          if (fit.column(GroupFit.DIAGNOSTICS, GroupFit.ERROR).isEmpty()) {
            fit.tables().forEach(this::addColumns);
          }
        });
    if (!fits.isEmpty()) {
      // These come last, so that the order of the columns does not depend on which groups fail.
      GroupFit.failed("").tables().forEach(this::addColumns);
    }
    for (String table : columns.keySet()) {
      folder.write(
          table + ".csv",
          csv ->
              folder.write(
                  table + ".parquet",
                  parquet -> writeTable(table, (OutputStream) csv, (OutputStream) parquet)));
    }
    String manifest = manifest(summary, status);
    folder.writeText(ResultFiles.REPORT, Report.render(manifest, Map.of()));
    folder.writeText(ResultFiles.MANIFEST, manifest);
    return summary;
  }

  private void forEachFit(FailableBiConsumer<String, GroupFit, IOException> action)
      throws IOException {
    try (Records.Reader reader = new Records.Reader(folder)) {
      for (Map.Entry<Integer, Records.Place> fit : fits.entrySet()) {
        action.accept(
            all.groups().get(fit.getKey()).key(), reader.read(fit.getValue(), GroupFit::read));
      }
    }
  }

  private void addColumns(Table table) {
    Map<String, Class<?>> known =
        columns.computeIfAbsent(table.name(), name -> new LinkedHashMap<>());
    for (int k = 0; k < table.columns().size(); k++) {
      known.putIfAbsent(
          table.columns().get(k),
          table.rows().isEmpty() ? String.class : table.rows().get(0).get(k).getClass());
    }
  }

  /** The key's column has the name that it has in the data, unless a table already uses that. */
  private String keyColumn() {
    String by = all.job().by();
    boolean isTaken =
        columns.values().stream()
            .flatMap(own -> own.keySet().stream())
            .anyMatch(by::equalsIgnoreCase);
    return isTaken ? "by." + by : by;
  }

  private void writeTable(String name, OutputStream csv, OutputStream parquet) throws IOException {
    Map<String, Class<?>> kinds = new LinkedHashMap<>(requireNonNull(columns.get(name)));
    kinds.put(keyColumn(), hasWholeKeys ? Long.class : String.class);
    List<String> header = List.copyOf(kinds.keySet());
    List<Object> absent =
        kinds.values().stream()
            .<Object>map(kind -> kind == Double.class ? Double.NaN : "")
            .toList();
    csv.write(line(header));
    try (ParquetOutput rows = new ParquetOutput(parquet, kinds)) {
      forEachFit(
          (key, fit) -> {
            for (@Nullable Object[] row : rowsOf(fit, name, header)) {
              row[header.size() - 1] = cellOf(key);
              rows.add(row);
              csv.write(
                  line(
                      IntStream.range(0, row.length)
                          .mapToObj(k -> requireNonNullElse(row[k], absent.get(k)))
                          .toList()));
            }
          });
    }
  }

  private @Nullable Object cellOf(String key) {
    if (key.isEmpty()) {
      return null;
    }
    return hasWholeKeys ? Long.valueOf(key) : key;
  }

  /** Returns a group's rows under a header. A cell that the group lacks is null. */
  private static List<@Nullable Object[]> rowsOf(GroupFit fit, String name, List<String> header) {
    Table table = fit.table(name).orElse(new Table(name, List.of(), List.of()));
    Map<String, Integer> own = new HashMap<>();
    table.columns().forEach(column -> own.put(column, own.size()));
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (List<Object> cells : table.rows()) {
      @Nullable Object[] row = new Object[header.size()];
      for (int k = 0; k < row.length; k++) {
        Integer place = own.get(header.get(k));
        row[k] = place == null ? null : cells.get(place);
      }
      rows.add(row);
    }
    return rows;
  }

  private static byte[] line(List<?> cells) {
    return new CsvText().row(cells).toString().getBytes(StandardCharsets.UTF_8);
  }

  private String manifest(GroupSummary summary, Status status) throws IOException {
    Map<String, Object> manifest = ManifestText.opening(all.job().name(), summary::verdict, status);
    manifest.put("warnings", summary.warnings());
    manifest.put("notes", status.notes());
    manifest.put("configuration", all.job().settings());
    manifest.put("sweep", List.of());
    manifest.put(
        ManifestText.BY,
        ManifestText.ordered("column", keyColumn(), "whole_numbers", hasWholeKeys));
    manifest.put("groups", summary.describe());
    manifest.put("tables", columns.keySet().stream().map(table -> table + ".csv").toList());
    manifest.put("evidence", summary.hasEvidence());
    return ManifestText.finished(manifest, status);
  }
}
