package isst.spark.run;

import isst.ensemble.Walker;
import isst.experiment.Experiment;
import isst.external.PythonModel;
import isst.external.StanModel;
import isst.model.BareDensity;
import isst.model.Model;
import isst.model.Trait;
import isst.model.custom.GradientCheck;
import isst.spark.config.Job;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Tries a job's models before any work: a wrong gradient would give wrong numbers in silence. */
public final class ModelCheck {
  private ModelCheck() {}

  /** Returns how many comparisons with finite differences were made. */
  public static int of(Job job) {
    Set<Model> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    int comparisons = 0;
    for (int point = 0; point < job.size(); point++) {
      Model model = job.experiment(point).model().base();
      if (model.is(Trait.HAND_WRITTEN_GRADIENT) && seen.add(model)) {
        comparisons += GradientCheck.require(model, job.prefix(point) + "system.class: ");
      }
      Experiment experiment = job.experiment(point);
      if (model instanceof PythonModel python && seen.add(model)) {
        double[] start = Walker.start(model, experiment.seed(), 0).position();
        comparisons += python.check(start, job.prefix(point) + "system.function: ");
      }
      if (model instanceof BareDensity bare && seen.add(model)) {
        if (bare.inner() instanceof StanModel stan) {
          stan.check(bare.findStart(), job.prefix(point) + "system.file: ");
        } else if (bare.inner() instanceof PythonModel python) {
          comparisons += python.check(bare.findStart(), job.prefix(point) + "system.function: ");
        }
      }
      for (int column : experiment.handWrittenVariables().toArray()) {
        if (column <= model.observables().size()) {
          comparisons +=
              GradientCheck.requireOf(model, column - 1, job.prefix(point) + "system.class: ");
        }
      }
    }
    return comparisons;
  }
}
