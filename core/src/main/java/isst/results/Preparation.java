package isst.results;

import isst.engine.RunState;
import isst.experiment.Experiment;
import isst.phase.Pass;
import isst.phase.Plan;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The first phases of BAOAB's warm-up, whose lengths are fixed and come on top of run.warm-up. */
public final class Preparation {
  private static final Set<String> PHASES = Set.of("scouting", "annealing");

  private Preparation() {}

  /** Returns the steps that each walker is to make, by the name of the phase. */
  public static Map<String, Long> planned(Experiment experiment) {
    Pass first = Plan.of(experiment).first();
    Map<String, Long> steps = new LinkedHashMap<>();
    first.plan().phases().stream()
        .filter(phase -> PHASES.contains(phase.name()))
        .forEach(phase -> steps.put(phase.name(), phase.steps(first)));
    return steps;
  }

  /** Returns the steps that a run in production has made. Scouts that diverged do not count. */
  public static Map<String, Long> made(RunState state) {
    Map<String, Long> steps = planned(state.experiment());
    if (state.pass().tuning().scouted().isEmpty()) {
      steps.remove("scouting");
    }
    return steps;
  }
}
