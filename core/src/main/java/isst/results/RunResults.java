package isst.results;

import isst.diagnostics.Diagnostic;
import isst.diagnostics.Wording;
import isst.engine.RunState;
import isst.ensemble.Tally;
import isst.estimate.ConvergenceDiagnostics;
import isst.estimate.Densities;
import isst.estimate.DensityOfStates;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.estimate.Histogram;
import isst.estimate.Reach;
import isst.estimate.SumIndex;
import isst.estimate.Visits;
import isst.experiment.Experiment;
import isst.tempering.Ladder;
import isst.tempering.Mixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The tables and warnings of a run, finished or not, that has made an observation. */
public final class RunResults {
  private final RunState state;
  private final Experiment experiment;
  private final Estimates estimates;
  private final SumIndex index;
  private final ConvergenceDiagnostics convergence;
  private final Densities densities;
  private final Weights weights;
  private final List<Diagnostic> diagnostics;

  /** Works out the results so far. */
  public RunResults(RunState state) {
    this.state = state;
    experiment = state.experiment();
    estimates = state.estimates();
    index = estimates.index();
    convergence = new ConvergenceDiagnostics(estimates);
    densities = new Densities(estimates);
    weights = Weights.of(state, estimates);
    diagnostics = Diagnostic.of(state, estimates, weights.logWeights(), weights.shares());
  }

  /** The estimates behind the tables. */
  public Estimates estimates() {
    return estimates;
  }

  /** Why the numbers may be wrong. */
  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  /** The same in words, each with its cure. */
  public List<String> warnings() {
    return diagnostics.stream().map(each -> Wording.of(each, experiment.model().units())).toList();
  }

  /** Returns every table. */
  public List<Table> tables() {
    List<Table> tables = new ArrayList<>(List.of(thermodynamics(), averages(), weights()));
    for (int h = 0; h < index.observation().histograms().size(); h++) {
      tables.add(histogram(h));
    }
    Visits.of(estimates).map(this::windows).ifPresent(tables::add);
    tables.addAll(PosteriorTables.of(estimates, experiment.model().units()));
    tables.addAll(energies());
    tables.add(counts());
    tables.addAll(new LearningTables(state).tables());
    return tables;
  }

  private Table thermodynamics() {
    Table table =
        Table.of(
            "thermodynamics",
            "beta",
            "temperature",
            "log_z",
            "log_z_error",
            "energy",
            "energy_error",
            "heat_capacity",
            "heat_capacity_error");
    for (int t = index.reported(0); t < index.targets(); t++) {
      table.add(
          place(t), estimates.logZ(t), estimates.reportedMean(t, 0), estimates.heatCapacity(t));
    }
    return table;
  }

  private Table averages() {
    Table table =
        Table.of("averages", "beta", "temperature", "observable", "mean", "error", "ess", "r_hat");
    for (int t = index.reported(0); t < index.targets(); t++) {
      for (int c = 0; c < index.columns().size(); c++) {
        table.add(
            place(t),
            index.columns().get(c).name(),
            estimates.reportedMean(t, c),
            estimates.effectiveSamples(t, c),
            convergence.splitRHat(t, c));
      }
    }
    return table;
  }

  private Table weights() {
    Table table = Table.of("weights", "beta", "quadrature_weight", "log_weight", "share");
    Ladder ladder = index.ladder();
    for (int i = 0; i < ladder.size(); i++) {
      table.add(
          ladder.nodes()[i], ladder.quadrature()[i], weights.logWeights()[i], weights.shares()[i]);
    }
    return table;
  }

  private Table histogram(int number) {
    Histogram histogram = index.observation().histograms().get(number);
    List<String> columns = new ArrayList<>(List.of("beta", "temperature"));
    histogram.axes().forEach(axis -> columns.add(index.columns().get(axis.column()).name()));
    columns.addAll(List.of("density", "error", "free_energy", "free_energy_error"));
    Table table = Table.of("histogram-" + histogram.name(), columns.toArray(String[]::new));
    Estimate[][] byBeta = densities.histogram(number);
    for (int b = 0; b < byBeta.length; b++) {
      double[] place = place(index.reported(b));
      double thermalEnergy = place[0] == 0 ? 1 : 1 / place[0];
      double peak = Arrays.stream(byBeta[b]).mapToDouble(Estimate::value).max().orElseThrow();
      for (int bin = 0; bin < byBeta[b].length; bin++) {
        Estimate density = byBeta[b][bin];
        Estimate freeEnergy =
            density.value() == 0
                ? new Estimate(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY)
                : new Estimate(
                    thermalEnergy * (StrictMath.log(peak) - StrictMath.log(density.value())),
                    thermalEnergy * density.error() / density.value());
        table.add(place, histogram.centres(bin), density, freeEnergy);
      }
    }
    return table;
  }

  private Table windows(Visits visits) {
    Histogram grid = visits.windows();
    List<String> columns = new ArrayList<>();
    grid.axes().forEach(axis -> columns.add(index.columns().get(axis.column()).name()));
    columns.addAll(List.of("window_share", "window_state"));
    Table table = Table.of("windows", columns.toArray(String[]::new));
    double[] shares = visits.shares();
    List<Reach.State> states = state.reach(estimates).orElseThrow().states();
    for (int window = 0; window < shares.length; window++) {
      String word = states.get(window).name().toLowerCase(Locale.ROOT).replace('_', '-');
      table.add(grid.centres(window), shares[window], word);
    }
    return table;
  }

  private List<Table> energies() {
    Table states = Table.of("density-of-states", "energy", "log_density", "error", "width");
    Table sampled = Table.of("energy-histogram", "energy", "density", "error", "width");
    Mixture mixture = experiment.method().mixture(index.ladder(), weights.logWeights());
    for (DensityOfStates.Bin bin : new DensityOfStates(estimates).bins(mixture)) {
      states.add(bin.energy(), bin.logStates(), bin.width());
      sampled.add(bin.energy(), bin.sampled(), bin.width());
    }
    // BAOAB's bins are always equal.
    return experiment.baoab().isPresent()
        ? List.of(states.withoutLastColumn(), sampled.withoutLastColumn())
        : List.of(states, sampled);
  }

  private Table counts() {
    Table table =
        Table.of(
            "diagnostics",
            "walkers",
            "warm_up_steps",
            "steps",
            "samples",
            "round_trips",
            "warnings",
            "evaluations");
    table.add(
        (long) experiment.walkers(),
        state.warmUpSteps(),
        state.productionSteps(),
        estimates.samples(),
        (long) state.tally().total(Tally.ROUND_TRIPS),
        (long) diagnostics.size(),
        state.evaluations());
    return table;
  }

  /** Returns a target's β and temperature. */
  private double[] place(int target) {
    double beta = index.beta(target);
    return new double[] {beta, experiment.model().units().temperatureAt(beta)};
  }
}
