package isst.spark.exec;

import isst.engine.Round;
import isst.engine.RunState;
import isst.experiment.Pass;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.function.Predicate;

/**
 * What the round that is starting will do. Only production counts as progress, because the length
 * of the warm-up is not known until it ends.
 *
 * @param phase that of the point which is furthest behind
 * @param done the steps of production so far, over all walkers
 * @param now those that this round adds
 * @param planned those of the whole job
 * @param seconds how long the round should take
 * @param rate the steps a second that it should make, if earlier rounds allow an estimate
 * @param unit what is counted: steps, or the groups of fits by group
 * @param warmingUp whether some point has yet to end its warm-up
 * @param mayStopEarly whether run.until may stop some point
 */
public record Forecast(
    String phase,
    double done,
    double now,
    double planned,
    double seconds,
    OptionalDouble rate,
    String unit,
    boolean warmingUp,
    boolean mayStopEarly) {

  static Forecast of(List<RunState> states, SortedMap<Integer, Round> rounds, double seconds) {
    double done = 0;
    double planned = 0;
    for (RunState state : states) {
      double walkers = state.experiment().walkers();
      done += walkers * state.productionSteps();
      planned +=
          walkers * (state.isFinished() ? state.productionSteps() : state.experiment().steps());
    }
    Pass furthestBehind =
        rounds.values().stream()
            .map(Round::pass)
            .max(Comparator.comparingInt(pass -> pass.plan().phases().size() - pass.index()))
            .orElseThrow();
    double steps = steps(rounds, round -> true);
    boolean paced = steps(rounds, Forecast::hasKnownPace) > steps / 2;
    return new Forecast(
        furthestBehind.phase().name(),
        done,
        steps(rounds, round -> round.pass().isProduction()),
        planned,
        seconds,
        paced ? OptionalDouble.of(steps / seconds) : OptionalDouble.empty(),
        "steps",
        states.stream().anyMatch(state -> !state.pass().isProduction()),
        states.stream().anyMatch(state -> state.experiment().until().isPresent()));
  }

  private static double steps(SortedMap<Integer, Round> rounds, Predicate<Round> counted) {
    return rounds.values().stream()
        .filter(counted)
        .mapToDouble(
            round -> (double) round.pass().experiment().walkers() * (round.to() - round.from()))
        .sum();
  }

  /** The search is not timed, and production may observe far more than the warm-up did. */
  private static boolean hasKnownPace(Round round) {
    return round.pass().isProduction() ? round.from() > 0 : round.pass().isSampling();
  }

  Forecast withoutRate() {
    return new Forecast(
        phase, done, now, planned, seconds, OptionalDouble.empty(), unit, warmingUp, mayStopEarly);
  }
}
