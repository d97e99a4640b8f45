package isst.phase;

import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.experiment.Experiment;
import isst.input.Binary;
import isst.tempering.Ladder;
import isst.tempering.RoundTripThresholds;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * All that the warm-up has learned so far. Immutable.
 *
 * @param logWeights log ω at each node, with Σ B ω = 1
 * @param centre for each column, a typical value about which to take moments, once one is known
 * @param scouted where scouts settled at the hot end, if any were sent and came back
 */
public record Tuning(
    Ladder ladder,
    double[] logWeights,
    RoundTripThresholds thresholds,
    Optional<double[]> centre,
    Optional<Moments> scouted) {
  /** Returns the tuning before any step: the given weights, or else uniform ones. */
  static Tuning initial(Experiment experiment) {
    Ladder ladder = experiment.ladder();
    double[] logWeights =
        ladder.normalise(experiment.method().learning().given().orElse(new double[ladder.size()]));
    return new Tuning(
        ladder,
        logWeights,
        RoundTripThresholds.impliedBy(ladder, logWeights),
        Optional.empty(),
        Optional.empty());
  }

  /** Returns this tuning with new weights, and the thresholds and centre that a pass has shown. */
  Tuning withWeights(double[] newLogWeights, Estimates estimates) {
    double hot = estimates.mean(0, 0).value();
    double cold = estimates.mean(ladder.size() - 1, 0).value();
    return new Tuning(
        ladder,
        newLogWeights,
        ladder.size() == 1
            ? thresholds
            : new RoundTripThresholds(hot, cold).widened(ladder, newLogWeights),
        Optional.of(Tally.finiteOrZero(Moments.atColdest(estimates).means())),
        scouted);
  }

  /** Returns this tuning with what scouts have found. */
  public Tuning withScouted(Moments moments) {
    return new Tuning(ladder, logWeights, thresholds, centre, Optional.of(moments));
  }

  /** An array that is absent is stored with no elements. */
  void write(DataOutput out) throws IOException {
    Binary.writeDoubles(out, logWeights);
    out.writeDouble(thresholds.hot());
    out.writeDouble(thresholds.cold());
    Binary.writeDoubles(out, centre.orElse(new double[0]));
  }

  static Tuning read(ByteBuffer in, Experiment experiment) {
    Tuning initial = initial(experiment);
    return new Tuning(
        initial.ladder,
        Binary.readOptionalDoubles(in, initial.ladder.size()).orElse(initial.logWeights),
        new RoundTripThresholds(in.getDouble(), in.getDouble()),
        Binary.readOptionalDoubles(in, Experiment.columnsOf(experiment.model()).size()),
        Optional.empty());
  }
}
