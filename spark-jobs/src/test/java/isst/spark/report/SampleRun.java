package isst.spark.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Made-up results with every kind of table, in which each name and swept value is given. */
final class SampleRun {
  private static final String THERMODYNAMICS =
      "beta,temperature,log_z,log_z_error,energy,energy_error,heat_capacity,heat_capacity_error,sound";
  private static final String BINS = ",density,error,free_energy,free_energy_error";

  private final List<String> names;
  private final Map<String, String> tables = new HashMap<>();

  SampleRun(List<String> names) {
    this.names = names;
    for (int point = 0; point < names.size(); point++) {
      for (double beta = 0; beta < 3; beta++) {
        addEstimates(point, beta);
        addHistograms(point, beta);
        addSampling(point, beta);
      }
      addDraws(point);
      addModes(point);
      String header = "walkers,warm_up_steps,steps,samples,averages_verdict,log_z_verdict";
      add("diagnostics", header, point, 8, 0, 100, 800, "sound", "doubtful");
    }
  }

  private void addEstimates(int point, double beta) {
    double energy = 1e6 + point - beta;
    add(
        "thermodynamics",
        THERMODYNAMICS,
        point,
        beta,
        1 / beta,
        -beta,
        0,
        energy,
        0.1,
        1,
        "NaN",
        beta > 0);
    add("exact", "beta,temperature,log_z,energy", point, beta, 1 / beta, -beta, energy);
    for (String name : names) {
      String header = "beta,temperature,observable,mean,error,ess,r_hat,sound";
      add("averages", header, point, beta, 1 / beta, cell(name), beta, 1e-5, 100, 1.001, beta < 2);
      String summary = "beta,temperature,observable,mean,error,sd,q05,q50,q95";
      add("summary", summary, point, beta, 1 / beta, cell(name), beta, "NaN", 1, -1, 0, "Infinity");
    }
  }

  /** The columns are in turn continuous with an outlier, of two values, and constant. */
  private void addDraws(int point) {
    String header =
        names.stream().map(SampleRun::cell).collect(Collectors.joining(",", "walker,", ""));
    for (int row = 0; row < 300; row++) {
      Object[] cells = new Object[1 + names.size()];
      double[] kinds = {row == 0 ? 1e9 : Math.sin(row), row % 2, point};
      Arrays.setAll(cells, column -> column == 0 ? 0 : kinds[(column - 1) % kinds.length]);
      add("draws", header, point, cells);
    }
  }

  /** The weights fall over 30 decades, and some errors exceed them. */
  private void addModes(int point) {
    String header = "mode,weight,error,found,copies,energy,observable.weight," + cell(names.get(0));
    for (int mode = 1; mode <= 300; mode++) {
      double weight = 0.25 * Math.pow(0.8, mode);
      add(
          "modes",
          header,
          point,
          mode,
          weight,
          weight * (mode % 3),
          1,
          2,
          mode,
          Math.sin(mode),
          point);
    }
  }

  private void addHistograms(int point, double beta) {
    String header = "beta,temperature," + cell(names.get(0));
    String profile = "histogram-" + names.get(0);
    for (int x = 0; x < 4; x++) {
      double f = (1 + beta + point) * x;
      add(profile, header + BINS, point, beta, 1 / beta, x, 1 / (1 + f), 0.01, f, 0.1);
      for (int y = 0; y < 3; y++) {
        double g = y == 2 ? Double.POSITIVE_INFINITY : f + y;
        Object[] row = {beta, 1 / beta, x, y, 1 / (1 + g), 0.01, g, 0.1};
        add("histogram-__proto__", header + ",density" + BINS, point, row);
      }
    }
  }

  private void addSampling(int point, double beta) {
    add("weights", "beta,quadrature_weight,log_weight,share", point, beta, 1, -beta, 0.3);
    add("density-of-states", "energy,log_density,error", point, beta, beta + point, 0.1);
    add("energy-histogram", "energy,density,error", point, beta, 0.3, 0.01);
    add("convergence", "steps,relative_error,deviation", point, 1 + 10 * beta, 1 / (1 + beta), 1);
    for (int steps = 1; steps < 1000; steps *= 10) {
      add("weights-history", "steps,beta,log_weight,log_inverse_z", point, steps, beta, beta, 1);
    }
  }

  private void add(String table, String header, int point, Object... cells) {
    String row = Arrays.stream(cells).map(String::valueOf).collect(Collectors.joining(","));
    tables.putIfAbsent(table + ".csv", header + "," + cell(sweptKey()) + "\n");
    tables.merge(table + ".csv", row + "," + cell(names.get(point)) + "\n", String::concat);
  }

  private String sweptKey() {
    return "system." + names.get(0);
  }

  static String cell(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }

  String render() {
    Map<String, String> named = names.stream().collect(Collectors.toMap(n -> n, n -> n));
    Map<String, Object> manifest =
        Map.of(
            "averages_verdict",
            "sound",
            "log_z_verdict",
            "doubtful",
            "status",
            "complete",
            "evidence",
            true,
            "name",
            names.get(0),
            "warnings",
            names,
            "notes",
            names,
            "configuration",
            named,
            "sweep",
            List.of(sweptKey()),
            "units",
            Map.of("energy", names.get(0), "observables", named));
    try {
      return Report.render(new ObjectMapper().writeValueAsString(manifest), tables);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }
}
