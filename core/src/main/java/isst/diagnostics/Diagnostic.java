package isst.diagnostics;

import isst.engine.RunState;
import isst.estimate.Estimates;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One reason to doubt a run.
 *
 * @param figures what the check measured, by name: numbers, lists of β, and names of observables
 */
public record Diagnostic(Code code, Cure cure, Map<String, Object> figures) {
  /** What is wrong. Scripts rely on these names, which never change. */
  public enum Code {
    WEIGHTS_UNSETTLED,
    WEIGHTS_MOVING,
    SPARSE_NODES,
    EXTRAPOLATED,
    FEW_WEIGHTED_SAMPLES,
    FEW_ROUND_TRIPS,
    NOT_FINITE,
    WALKERS_DISAGREE,
    DRIFT,
    TOO_SHORT,
    STUCK,
    NO_THERMOSTAT,
    KINETIC_TEMPERATURE,
    TIME_STEP,
    PRECISION_NOT_REACHED,
    OUTSIDE_HISTOGRAM;

    /** The name in manifest.json. */
    public String id() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** What to do about it. */
  public enum Cure {
    MORE_STEPS,
    LONGER_WALKERS,
    LONGER_WARM_UP,
    RESTART_FROM_WEIGHTS,
    POOLED_LEARNING,
    MORE_STEPS_OR_POOLED,
    LOWER_LOWEST_BETA,
    MORE_NODES,
    MORE_GEOMETRIC_NODES,
    NODES_AT_ENDS,
    TEMPERING,
    HOTTER,
    DEFINE_OBSERVABLE,
    FRICTION,
    SHORTER_STEP,
    SHORTER_STEP_OR_WARM_UP,
    RESUME,
    WIDER_HISTOGRAM
  }

  /** Returns a diagnostic with no figures yet. */
  static Diagnostic of(Code code, Cure cure) {
    return new Diagnostic(code, cure, Map.of());
  }

  /** Returns this diagnostic with one more figure. */
  Diagnostic with(String name, Object figure) {
    Map<String, Object> more = new LinkedHashMap<>(figures);
    more.put(name, figure);
    return new Diagnostic(code, cure, more);
  }

  /** Returns this diagnostic, if its fault is present. */
  Optional<Diagnostic> when(boolean present) {
    return present ? Optional.of(this) : Optional.empty();
  }

  /** Returns everything that the checks find in a run that has estimates. */
  public static List<Diagnostic> of(RunState state, Estimates estimates, double[] shares) {
    return Stream.concat(
            new LadderChecks(state, estimates, shares).all(),
            new SamplingChecks(state, estimates).all())
        .flatMap(Optional::stream)
        .toList();
  }
}
