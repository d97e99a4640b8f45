package isst.results;

import isst.ensemble.Experiment;
import isst.ensemble.Progress;
import isst.ensemble.Tally;
import isst.estimate.Densities;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.estimate.Histogram;
import isst.estimate.Layout;
import isst.estimate.Mixing;
import isst.tempering.Ladder;
import isst.tempering.Mixture;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The tables and warnings of a run, finished or not, that has made an observation. */
public final class Findings {
  private final Progress progress;
  private final Experiment experiment;
  private final Estimates estimates;
  private final Layout layout;
  private final Mixing mixing;
  private final Densities densities;
  private final Weights weights;
  private final List<String> warnings;

  /** Works out the findings so far. */
  public Findings(Progress progress) {
    this.progress = progress;
    experiment = progress.experiment();
    estimates = progress.estimates();
    layout = estimates.layout();
    mixing = new Mixing(estimates);
    densities = new Densities(estimates);
    weights = Weights.of(progress, estimates);
    warnings =
        Stream.of(
                new LadderChecks(progress, estimates, weights.shares()).warnings(),
                new SamplingChecks(progress, estimates, mixing, densities).warnings())
            .flatMap(List::stream)
            .toList();
  }

  /** The estimates behind the tables. */
  public Estimates estimates() {
    return estimates;
  }

  /** Why the numbers may be wrong, each as a sentence or two with the cure. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns every table. */
  public List<Table> tables() {
    List<Table> tables = new ArrayList<>(List.of(thermodynamics(), averages(), weights()));
    for (int h = 0; h < layout.observation().histograms().size(); h++) {
      tables.add(histogram(h));
    }
    tables.addAll(energies());
    tables.add(diagnostics());
    tables.addAll(new LearningTables(progress).tables());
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
    for (int t = layout.reported(0); t < layout.targets(); t++) {
      table.add(place(t), estimates.logZ(t), estimates.mean(t, 0), estimates.heatCapacity(t));
    }
    return table;
  }

  private Table averages() {
    Table table =
        Table.of("averages", "beta", "temperature", "observable", "mean", "error", "ess", "r_hat");
    for (int t = layout.reported(0); t < layout.targets(); t++) {
      for (int c = 0; c < layout.columns().size(); c++) {
        table.add(
            place(t),
            layout.columns().get(c).name(),
            estimates.mean(t, c),
            estimates.effectiveSamples(t, c),
            mixing.splitRHat(t, c));
      }
    }
    return table;
  }

  private Table weights() {
    Table table = Table.of("weights", "beta", "quadrature_weight", "log_weight", "share");
    Ladder ladder = layout.ladder();
    for (int i = 0; i < ladder.size(); i++) {
      table.add(
          ladder.nodes()[i], ladder.quadrature()[i], weights.logWeights()[i], weights.shares()[i]);
    }
    return table;
  }

  private Table histogram(int index) {
    Histogram histogram = layout.observation().histograms().get(index);
    List<String> columns = new ArrayList<>(List.of("beta", "temperature"));
    histogram.axes().forEach(axis -> columns.add(layout.columns().get(axis.column()).name()));
    columns.addAll(List.of("density", "error", "free_energy", "free_energy_error"));
    Table table = Table.of("histogram-" + histogram.name(), columns.toArray(String[]::new));
    Estimate[][] byBeta = densities.histogram(index);
    for (int b = 0; b < byBeta.length; b++) {
      double[] place = place(layout.reported(b));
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

  private List<Table> energies() {
    Table states = Table.of("density-of-states", "energy", "log_density", "error");
    Table sampled = Table.of("energy-histogram", "energy", "density", "error");
    Mixture mixture = experiment.scheme().mixture(weights.logWeights());
    for (Densities.EnergyBin bin : densities.energies(mixture)) {
      states.add(bin.energy(), bin.logStates());
      sampled.add(bin.energy(), bin.sampled());
    }
    return List.of(states, sampled);
  }

  private Table diagnostics() {
    Table table =
        Table.of(
            "diagnostics",
            "walkers",
            "warm_up_steps",
            "steps",
            "samples",
            "round_trips",
            "warnings");
    table.add(
        (long) experiment.walkers(),
        progress.warmUpSteps(),
        progress.productionSteps(),
        estimates.samples(),
        (long) progress.tally().total(Tally.ROUND_TRIPS),
        (long) warnings.size());
    return table;
  }

  /** Returns a target's β and temperature. */
  private double[] place(int target) {
    double beta = layout.beta(target);
    return new double[] {beta, experiment.model().units().temperatureAt(beta)};
  }
}
