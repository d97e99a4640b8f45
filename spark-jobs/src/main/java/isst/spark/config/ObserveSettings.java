package isst.spark.config;

import isst.ensemble.Defaults;
import isst.ensemble.Experiment;
import isst.estimate.Histogram;
import isst.estimate.Observation;
import isst.input.Text;
import isst.model.Model;
import isst.model.Observable;
import isst.tempering.Ladder;
import isst.tempering.Scheme;
import java.util.List;
import java.util.Locale;

/** Reads the section {@code observe}, but for its formulas. */
final class ObserveSettings {
  private static final int MOST_HISTOGRAMS = 100;
  private static final int DEFAULT_BINS = 100;

  /** The other columns of a histogram's file. */
  private static final List<String> TAKEN =
      List.of("beta", "temperature", "density", "error", "free_energy", "free_energy_error");

  private ObserveSettings() {}

  /**
   * Returns what to observe.
   *
   * @param atNodes whether to report at the nodes when no β is given
   */
  static Observation read(
      Section section, Model model, Scheme scheme, boolean atNodes, long steps) {
    double[] betas = betas(new Temperatures(section, model.units()), scheme, atNodes);
    long every =
        section.read("every", value -> value.count(1, steps), Defaults.observeEvery(steps));
    List<String> columns = Experiment.columnsOf(model).stream().map(Observable::name).toList();
    Section histograms = section.section("histograms");
    List<String> names = histograms.keys();
    if (names.size() > MOST_HISTOGRAMS
        || names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count()
            < names.size()) {
      throw section.error(
          "histograms",
          "expected " + MOST_HISTOGRAMS + " at most, whose names differ in more than case.");
    }
    return new Observation(
        betas,
        every,
        names.stream().map(name -> histogram(histograms, name, columns)).toList(),
        window(section));
  }

  private static double[] betas(Temperatures temperatures, Scheme scheme, boolean atNodes) {
    Section section = temperatures.section();
    Ladder ladder = scheme.ladder();
    String key = temperatures.key();
    if (!temperatures.isGiven()) {
      return temperatures.record(
          atNodes ? ladder.nodes() : Defaults.reportedBetas(ladder, temperatures.units()));
    }
    if (section.get(key).shown().equals("nodes")) {
      return temperatures.record(ladder.nodes());
    }
    double[] betas = temperatures.read();
    double slack = 1e-12 * ladder.betaMax();
    if (betas.length == 0
        || betas.length > Observation.MAX_BETAS
        || betas[0] < ladder.betaMin() - slack
        || betas[betas.length - 1] > ladder.betaMax() + slack) {
      throw section
          .get(key)
          .expected(
              "from 1 to "
                  + Observation.MAX_BETAS
                  + " values in the range "
                  + temperatures.describe(ladder)
                  + ", or nodes");
    }
    for (double beta : betas) {
      if (scheme.perLevel()
          && Math.abs(beta - ladder.nodes()[ladder.nearest(beta)]) > 1e-9 * beta) {
        throw section.error(
            key,
            "the per-level estimator reports at nodes only, and beta = "
                + Text.round(beta, 9)
                + " is none. Set this key to nodes, or use tempering.estimator = reweighted.");
      }
    }
    return betas;
  }

  private static Histogram histogram(Section histograms, String name, List<String> columns) {
    // The name becomes part of a file's name, on any file system.
    if (name.length() > 60 || !name.matches("[^\\p{Cntrl}/\\\\:]+")) {
      throw histograms.error(
          name, "a histogram's name needs 1 to 60 characters, and no slash or colon.");
    }
    Value value = histograms.get(name);
    List<Section> given = value.items().stream().map(Section::new).toList();
    List<Histogram.Axis> axes = given.stream().map(axis -> axis(axis, columns)).toList();
    if (axes.isEmpty()
        || axes.size() > 2
        || axes.stream().map(Histogram.Axis::column).distinct().count() < axes.size()) {
      throw value.expected(
          "one axis or two different ones, each like { of = energy, range = [0, 1], bins = 100 }");
    }
    if (axes.stream().mapToLong(Histogram.Axis::bins).reduce(1, Math::multiplyExact)
        > Histogram.MAX_BINS) {
      throw value.error("a histogram may have " + Histogram.MAX_BINS + " bins at most.");
    }
    histograms.record(name, given.stream().map(Section::resolved).toList());
    return new Histogram(name, axes);
  }

  private static Histogram.Axis axis(Section axis, List<String> columns) {
    axis.allow("of", "range", "bins");
    String of = axis.read("of", value -> value.oneOf(columns));
    if (TAKEN.contains(of)) {
      throw axis.error(
          "of",
          "a histogram's file has another column called "
              + of
              + ". Give it a second name under observe.formulas.");
    }
    double[] range = axis.read("range", value -> value.range(Value::number));
    int bins = axis.read("bins", value -> value.intCount(1, Histogram.MAX_BINS), DEFAULT_BINS);
    return new Histogram.Axis(columns.indexOf(of), range[0], range[1], bins);
  }

  private static Observation.EnergyWindow window(Section section) {
    Observation.EnergyWindow usual = Observation.EnergyWindow.DEFAULT;
    double[] range =
        section
            .optional("energy-range", value -> value.range(Value::number))
            .orElse(new double[] {usual.low(), usual.high()});
    int bins = section.read("energy-bins", value -> value.intCount(2, 10_000), usual.bins());
    return new Observation.EnergyWindow(range[0], range[1], bins);
  }
}
