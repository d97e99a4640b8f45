package isst.spark.exec;

import isst.engine.Round;
import isst.engine.RunState;
import isst.experiment.Pass;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;

/**
 * What the round that is starting will do.
 *
 * @param phase that of the point which is furthest behind
 * @param before the part of all the known steps that is done
 * @param after the part that will be done after this round
 * @param seconds how long the round should take
 * @param rate the steps a second that it should make, over all walkers
 * @param measured whether that rests on rounds long enough for the JIT to have done its work
 */
public record Forecast(
    String phase, double before, double after, double seconds, double rate, boolean measured) {
  static Forecast of(List<RunState> states, SortedMap<Integer, Round> rounds, double seconds) {
    double done = 0;
    double now = 0;
    double left = 0;
    for (int point = 0; point < states.size(); point++) {
      RunState state = states.get(point);
      double walkers = state.experiment().walkers();
      Round round = rounds.get(point);
      done += walkers * (state.warmUpSteps() + state.productionSteps());
      now += round == null ? 0 : walkers * (round.to() - round.from());
      left +=
          walkers
              * (state.stepsLeftInPass()
                  + (state.pass().isProduction() ? 0 : state.experiment().steps()));
    }
    Pass furthestBehind =
        rounds.values().stream()
            .map(Round::pass)
            .max(Comparator.comparingInt(pass -> pass.plan().phases().size() - pass.index()))
            .orElseThrow();
    return new Forecast(
        furthestBehind.phase().name(),
        done / (done + left),
        (done + now) / (done + left),
        seconds,
        now / seconds,
        false);
  }

  Forecast asMeasured() {
    return new Forecast(phase, before, after, seconds, rate, true);
  }
}
