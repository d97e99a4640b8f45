package isst.spark.output;

import isst.diagnostics.Diagnostic;
import isst.diagnostics.Wording;
import isst.engine.RunState;
import isst.results.ExactTables;
import isst.results.Notes;
import isst.results.RunResults;
import isst.results.Table;
import isst.spark.config.Job;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a job has found so far.
 *
 * @param tables by point; none for a point that has no estimates yet
 */
public record SweepResults(
    Job job, List<RunState> states, List<List<Table>> tables, List<Warning> found) {
  /** A diagnostic of one point, with its words. */
  record Warning(int point, Diagnostic diagnostic, String message) {}

  /** Works out every point's tables and warnings. */
  public static SweepResults of(Job job, List<RunState> states) {
    List<List<Table>> tables = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    job.doubts()
        .forEach(
            doubt ->
                warnings.add(
                    new Warning(0, doubt, Wording.of(doubt, job.experiment(0).model().units()))));
    for (int point = 0; point < job.size(); point++) {
      List<Table> own = new ArrayList<>();
      if (states.get(point).hasEstimates()) {
        RunResults results = new RunResults(states.get(point).loaded());
        own.addAll(results.tables());
        for (Diagnostic diagnostic : results.diagnostics()) {
          String words = Wording.of(diagnostic, job.experiment(point).model().units());
          warnings.add(new Warning(point, diagnostic, job.prefix(point) + words));
        }
        if (job.setup(point).exactTables()) {
          own.addAll(
              ExactTables.of(
                  job.experiment(point), results.estimates().index().observation().betas()));
        }
      }
      tables.add(own);
    }
    return new SweepResults(job, states, tables, warnings);
  }

  /** Why the numbers may be wrong, each with its cure. */
  public List<String> warnings() {
    return found.stream().map(Warning::message).toList();
  }

  /** The same, but a kind of warning that several points have is given once, for the first. */
  public List<String> briefWarnings() {
    Map<Diagnostic.Code, List<Warning>> byCode =
        found.stream()
            .collect(
                Collectors.groupingBy(
                    warning -> warning.diagnostic.code(), LinkedHashMap::new, Collectors.toList()));
    return byCode.values().stream().flatMap(this::brief).toList();
  }

  private Stream<String> brief(List<Warning> alike) {
    long points = alike.stream().map(Warning::point).distinct().count();
    return points == 1
        ? alike.stream().map(Warning::message)
        : Stream.of(
            "%d of the %d points have a warning like this. %s"
                .formatted(points, job.size(), alike.get(0).message));
  }

  /** What a reader could mistake about a job's results. Points that share a note give it once. */
  public static List<String> notesOn(Job job) {
    return IntStream.range(0, job.size())
        .boxed()
        .flatMap(point -> Notes.of(job.experiment(point)).stream())
        .distinct()
        .toList();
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
