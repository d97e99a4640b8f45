package isst.experiment;

import java.util.ArrayList;
import java.util.List;

/** The phases of an experiment, in order. All but the last are the warm-up. */
public record Plan(Experiment experiment, List<Phase> phases) {
  /** Returns an experiment's plan. */
  public static Plan of(Experiment experiment) {
    List<Phase> phases = new ArrayList<>(experiment.sampler().warmUp(experiment));
    phases.add(new Production());
    return new Plan(experiment, phases);
  }

  /** Returns the first pass of the first phase of a class, under a tuning. */
  public Pass passOf(Class<? extends Phase> phase, Tuning tuning) {
    int index = phases.stream().map(phase::isInstance).toList().indexOf(true);
    return new Pass(this, index, 0, tuning);
  }

  /** Returns the first pass of the run. */
  public Pass first() {
    return new Pass(
        this, 0, 0, experiment.sampler().initialTuning(experiment, Tuning.of(experiment)));
  }
}
