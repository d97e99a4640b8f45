package isst.results;

import isst.estimate.Histogram;
import isst.experiment.Experiment;
import isst.model.CurieWeissSolution;
import isst.model.ExactSolution;
import isst.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Tables of the exact answers, for a model that can be solved. */
public final class ExactTables {
  /** The number of magnetisations at which the limiting free energy is tabulated. */
  private static final int MAGNETISATIONS = 200;

  private ExactTables() {}

  /** Returns the answers at each β. Curie–Weiss also gets its limit of infinitely many spins. */
  public static List<Table> of(Experiment experiment, double[] betas) {
    Model model = experiment.model();
    ExactSolution exact = model.exact().orElseThrow();
    List<String> columns =
        new ArrayList<>(List.of("beta", "temperature", "log_z", "energy", "heat_capacity"));
    model.observables().forEach(observable -> columns.add(observable.name()));
    Table table = Table.of("exact", columns.toArray(String[]::new));
    double hotLogZ = exact.at(experiment.ladder().betaMin()).logZ();
    for (double beta : betas) {
      ExactSolution.State state = exact.at(beta);
      table.add(
          beta,
          model.units().temperatureAt(beta),
          state.logZ() - hotLogZ,
          state.energy(),
          state.heatCapacity(),
          // The observables under observe.formulas have no exact answer, and get NaN.
          DoubleStream.concat(
                  Arrays.stream(state.observables()), DoubleStream.generate(() -> Double.NaN))
              .limit(model.observables().size())
              .toArray());
    }
    return exact instanceof CurieWeissSolution magnet
        ? List.of(table, limit(magnet, betas))
        : List.of(table);
  }

  private static Table limit(CurieWeissSolution magnet, double[] betas) {
    Table table = Table.of("exact-limit", "beta", "m", "free_energy");
    Histogram.Axis axis = new Histogram.Axis(0, -1, 1, MAGNETISATIONS);
    double[] entropies = new double[MAGNETISATIONS];
    Arrays.setAll(entropies, bin -> CurieWeissSolution.limitEntropy(axis.centre(bin)));
    for (double beta : betas) {
      for (int bin = 0; bin < MAGNETISATIONS; bin++) {
        double m = axis.centre(bin);
        table.add(beta, m, magnet.energyPerSpin(m) - entropies[bin] / beta);
      }
    }
    return table;
  }
}
