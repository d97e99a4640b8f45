package isst.spark.output;

import isst.ensemble.Progress;
import isst.results.ExactTables;
import isst.results.Findings;
import isst.results.Table;
import isst.spark.config.Job;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a job has found so far.
 *
 * @param tables by point; none for a point that has no estimates yet
 */
public record Harvest(
    Job job, List<Progress> progress, List<List<Table>> tables, List<String> warnings) {
  /** Works out every point's tables and warnings. */
  public static Harvest of(Job job, List<Progress> progress) {
    List<List<Table>> tables = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int point = 0; point < job.size(); point++) {
      List<Table> own = new ArrayList<>();
      if (progress.get(point).hasEstimates()) {
        Findings findings = new Findings(progress.get(point));
        own.addAll(findings.tables());
        for (String warning : findings.warnings()) {
          warnings.add(job.prefix(point) + warning);
        }
        if (job.setup(point).exactTables()) {
          own.addAll(ExactTables.of(job.experiment(point)));
        }
      }
      tables.add(own);
    }
    return new Harvest(job, progress, tables, warnings);
  }

  /** Returns one of a point's tables. */
  public Optional<Table> table(int point, String name) {
    return tables.get(point).stream().filter(table -> table.name().equals(name)).findFirst();
  }

  /** Returns each CSV file's text, by its name. A sweep's points follow one another. */
  Map<String, String> csvFiles() {
    Map<String, List<String>> headers = new LinkedHashMap<>();
    for (Table table : tables.stream().flatMap(List::stream).toList()) {
      headers.merge(
          table.name(),
          table.columns(),
          (some, more) -> Stream.concat(some.stream(), more.stream()).distinct().toList());
    }
    Map<String, String> files = new LinkedHashMap<>();
    headers.forEach((name, header) -> files.put(name + ".csv", csv(name, header)));
    return files;
  }

  private String csv(String name, List<String> header) {
    CsvText text = new CsvText().row(header, job.sweptKeys());
    for (int point = 0; point < job.size(); point++) {
      List<String> labels = job.labels(point);
      table(point, name)
          .ifPresent(
              table -> {
                // Points may differ in their columns, as when the system itself is swept.
                List<Integer> places = header.stream().map(table.columns()::indexOf).toList();
                for (List<Object> row : table.rows()) {
                  text.row(
                      places.stream().map(i -> i < 0 ? (Object) Double.NaN : row.get(i)).toList(),
                      labels);
                }
              });
    }
    return text.toString();
  }
}
