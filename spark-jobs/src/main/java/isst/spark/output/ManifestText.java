package isst.spark.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import isst.ensemble.Progress;
import isst.estimate.Histogram;
import isst.estimate.Layout;
import isst.model.Units;
import isst.spark.config.Job;
import isst.spark.store.Envelope;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds manifest.json. */
final class ManifestText {
  private ManifestText() {}

  static String of(Harvest harvest, Collection<String> tables, Status status) throws IOException {
    Job job = harvest.job();
    Map<String, Object> manifest = new LinkedHashMap<>();
    manifest.put("format", Envelope.FORMAT);
    manifest.put("status", status.complete() ? "complete" : "running");
    manifest.put("name", job.name());
    manifest.put(
        "warnings", Stream.concat(status.error().stream(), harvest.warnings().stream()).toList());
    manifest.put("notes", status.notes());
    manifest.put("configuration", job.settings());
    manifest.put("sweep", job.sweptKeys());
    describeColumns(job, manifest);
    manifest.put("tables", tables);
    manifest.put(
        "progress",
        ordered(
            "steps",
            harvest.progress().stream().mapToLong(Progress::productionSteps).sum(),
            "total_steps",
            harvest.progress().stream()
                .mapToLong(progress -> progress.experiment().steps())
                .sum()));
    manifest.put(
        "versions",
        ordered(
            "isst",
            Versions.isst(),
            "java",
            Runtime.version().toString(),
            "spark",
            Versions.spark()));
    manifest.put(
        "timings",
        ordered(
            "seconds",
            status.seconds(),
            "sampling_seconds",
            status.samplingSeconds(),
            "rounds",
            status.rounds()));
    return new ObjectMapper().writerWithDefaultPrettyPrinter().writeValueAsString(manifest) + "\n";
  }

  private static void describeColumns(Job job, Map<String, Object> manifest) {
    Map<String, String> observables = new LinkedHashMap<>();
    Map<String, List<String>> histograms = new LinkedHashMap<>();
    for (int point = 0; point < job.size(); point++) {
      Layout layout = job.experiment(point).layout();
      layout.columns().forEach(column -> observables.put(column.name(), column.unit()));
      for (Histogram histogram : layout.observation().histograms()) {
        histograms.putIfAbsent(
            histogram.name(),
            histogram.axes().stream()
                .map(axis -> layout.columns().get(axis.column()).name())
                .toList());
      }
    }
    Units units = job.experiment(0).model().units();
    manifest.put(
        "units",
        ordered(
            "beta",
            units.beta,
            "temperature",
            units.temperature,
            "energy",
            units.energy,
            "observables",
            observables));
    manifest.put("histograms", histograms);
  }

  private static Map<Object, Object> ordered(Object... keysAndValues) {
    Map<Object, Object> map = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      map.put(keysAndValues[i], keysAndValues[i + 1]);
    }
    return map;
  }
}
