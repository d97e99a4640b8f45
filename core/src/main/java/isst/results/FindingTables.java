package isst.results;

import isst.estimate.Estimate;
import isst.results.Findings.ObservableSummary;
import isst.results.Findings.Thermodynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Lays out {@link Findings} as tables. Rows are made as they are read, which saves memory. */
record FindingTables(Findings found) {
  Table thermodynamics() {
    return Table.view(
        "thermodynamics",
        "beta,temperature,log_z,log_z_error,energy,energy_error,heat_capacity,heat_capacity_error",
        found.byBeta().size(),
        row -> {
          Thermodynamics at = found.byBeta().get(row);
          return List.of(at.beta(), at.temperature(), at.logZ(), at.energy(), at.heatCapacity());
        });
  }

  Table averages() {
    return byObservable("averages", "ess,r_hat", of -> List.of(of.effectiveSamples(), of.rHat()));
  }

  /** Returns the table of quantiles, if the run kept them. */
  Optional<Table> summary() {
    Function<ObservableSummary, List<?>> cells =
        of -> {
          Findings.Quantiles q = of.quantiles().orElseThrow();
          return List.of(of.standardDeviation(), q.q05(), q.q50(), q.q95());
        };
    return found
        .byBeta()
        .get(0)
        .summaries()
        .get(0)
        .quantiles()
        .map(kept -> byObservable("summary", "sd,q05,q50,q95", cells));
  }

  private Table byObservable(String name, String more, Function<ObservableSummary, List<?>> cells) {
    int observables = found.observables().size();
    return Table.view(
        name,
        "beta,temperature,observable,mean,error," + more,
        found.byBeta().size() * observables,
        row -> {
          Thermodynamics at = found.byBeta().get(row / observables);
          ObservableSummary of = at.summaries().get(row % observables);
          return List.of(at.beta(), at.temperature(), of.name(), of.mean(), cells.apply(of));
        });
  }

  Optional<Table> draws() {
    String header = "walker," + String.join(",", found.observables());
    return found
        .draws()
        .map(
            draws ->
                Table.view(
                    "draws",
                    header,
                    draws.size(),
                    row -> List.of((long) draws.get(row).walker(), draws.get(row).values())));
  }

  Table histogram(Findings.Density histogram) {
    int bins = histogram.grid().bins();
    double[] peaks =
        Arrays.stream(histogram.byBeta())
            .mapToDouble(all -> Arrays.stream(all).mapToDouble(Estimate::value).max().orElseThrow())
            .toArray();
    return Table.view(
        "histogram-" + histogram.grid().name(),
        "beta,temperature,%s,density,error,free_energy,free_energy_error"
            .formatted(String.join(",", histogram.axes())),
        peaks.length * bins,
        row -> {
          Thermodynamics at = found.byBeta().get(row / bins);
          Estimate density = histogram.byBeta()[row / bins][row % bins];
          Estimate freeEnergy = freeEnergy(density, peaks[row / bins], at.beta());
          double[] centres = histogram.grid().centres(row % bins);
          return List.of(at.beta(), at.temperature(), centres, density, freeEnergy);
        });
  }

  /** Returns a bin's free energy above that of the fullest bin. At β = 0 its unit is kT. */
  private static Estimate freeEnergy(Estimate density, double peak, double beta) {
    double thermalEnergy = beta == 0 ? 1 : 1 / beta;
    return density.value() == 0
        ? new Estimate(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY)
        : new Estimate(
            thermalEnergy * (StrictMath.log(peak) - StrictMath.log(density.value())),
            thermalEnergy * density.error() / density.value());
  }

  Table counts() {
    Findings.Counts n = found.counts();
    long warnings = found.warnings().size();
    return Table.view(
        "diagnostics",
        "walkers,warm_up_steps,steps,samples,round_trips,warnings,evaluations",
        1,
        row ->
            List.of(
                n.walkers(),
                n.warmUpSteps(),
                n.steps(),
                n.samples(),
                n.roundTrips(),
                warnings,
                n.evaluations()));
  }
}
