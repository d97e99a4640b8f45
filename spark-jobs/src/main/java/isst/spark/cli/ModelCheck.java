package isst.spark.cli;

import isst.input.InputException;
import isst.model.Model;
import isst.model.custom.CustomModel;
import isst.model.custom.GradientCheck;
import isst.spark.config.Job;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Tries a job's models before any work: a wrong gradient would give wrong numbers in silence. */
final class ModelCheck {
  private ModelCheck() {}

  /** Returns how many comparisons with finite differences were made. */
  static int of(Job job) {
    Set<Model> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    int comparisons = 0;
    for (int point = 0; point < job.size(); point++) {
      Model model = job.setup(point).system();
      if (model instanceof CustomModel && seen.add(model)) {
        GradientCheck.Result result = GradientCheck.of(model);
        String where = job.prefix(point) + "system.class: ";
        if (result.mismatch().isPresent()) {
          throw new InputException(where + result.mismatch().get().message());
        } else if (result.comparisons() == 0) {
          throw new InputException(
              where + "the energy is not finite at the start, or anywhere near it.");
        }
        comparisons += result.comparisons();
      }
    }
    return comparisons;
  }
}
