package isst.builder;

import isst.experiment.Experiment;
import isst.input.Text;
import isst.model.Generator;
import isst.model.Model;
import isst.settings.Settings;
import java.util.HashSet;
import java.util.Set;

/** Refuses generated quantities that a run's draws could not give, or its tables could not hold. */
final class GeneratedColumns {
  private static final String KEY = "observe.generated";

  /** The driver keeps a summary of each generated value at each point of a sweep. */
  private static final long MAX_OVER_SWEEP = 1_000_000;

  private GeneratedColumns() {}

  static void check(Generator generator, Model model, Settings settings, DrawsBuilder draws) {
    if (draws.draws() == 0) {
      throw settings.error(
          KEY,
          "these are computed for the draws, and this run has none. They need a run that was started with observe.draws above 0.");
    }
    Set<String> taken = new HashSet<>(Experiment.columnNamesOf(model));
    if (draws.elements().isEmpty() && !taken.containsAll(generator.inputs())) {
      throw settings.error(
          KEY,
          "these need every coordinate in the draws, and this run leaves out its large arrays. They need a run that was started with observe.arrays = all.");
    }
    taken.add("walker");
    model.elements().forEach(element -> taken.add(element.name()));
    for (String column : generator.columns()) {
      if (!taken.add(column)) {
        throw settings.error(
            KEY,
            "the draws would have two columns called %s. Choose another name."
                .formatted(Text.quote(column)));
      }
    }
    long swept = (long) generator.columns().size() * settings.sweepPoints();
    if (swept > MAX_OVER_SWEEP) {
      throw settings.error(
          KEY,
          "one draw of each point has %s values in all, and the limit is %s. Use fewer points, or shorter arrays."
              .formatted(swept, MAX_OVER_SWEEP));
    }
  }
}
