package isst.phase;

import isst.dynamics.Baoab;
import isst.experiment.Experiment;
import isst.tempering.WeightLearning;
import java.util.ArrayList;
import java.util.List;

/** The phases of an experiment, in order. All but the last are the warm-up. */
public record Plan(Experiment experiment, List<Phase> phases) {
  /** Returns an experiment's plan. */
  public static Plan of(Experiment experiment) {
    Baoab baoab = experiment.integrator();
    WeightLearning learning = experiment.method().learning();
    boolean pooled = learning instanceof WeightLearning.Pooled;
    List<Phase> phases = new ArrayList<>();
    if (experiment.sendsScouts()) {
      phases.add(new Scouting(experiment, baoab));
    }
    if (pooled && learning.given().isEmpty()) {
      phases.add(new Annealing(baoab));
    }
    if (experiment.warmUp() > 0) {
      phases.add(pooled ? new Learning(baoab.settlingSteps()) : new Equilibration());
    }
    phases.add(new Production());
    return new Plan(experiment, phases);
  }

  /** Returns the first pass of the run. */
  public Pass first() {
    return new Pass(this, 0, 0, Tuning.initial(experiment));
  }
}
