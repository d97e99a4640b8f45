package isst.experiment;

import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.fitting.Draw;
import isst.fitting.WeightedDraws;
import isst.input.Binary;
import isst.model.Evaluator;
import isst.model.ExactPrior;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * How far into the prior's tails the warm-up has found the posterior. Only a sampler that can
 * reject a point keeps this state.
 *
 * @param untempered the highest U among the draws that had weight
 * @param failures how often a user's function has failed where the prior is negligible
 * @param overflowing a coordinate whose posterior runs into the end of double precision, or −1
 */
public record PriorReach(double untempered, long failures, int overflowing)
    implements Tuning.State {
  public static final PriorReach START = new PriorReach(Double.NEGATIVE_INFINITY, 0, -1);

  /** A draw counts if it has this fraction of the mean weight. */
  private static final double MIN_WEIGHT = 0.1;

  /** The posterior mass at extreme values below which losing what lies beyond does not matter. */
  private static final double MIN_EXTREME_MASS = 0.002;

  /** Returns a tuning's state, if it has one. */
  public static Optional<PriorReach> in(Tuning tuning) {
    return Optional.ofNullable((PriorReach) tuning.states().get(PriorReach.class));
  }

  /** Lets an evaluator go as far as a tuning has found the posterior, and returns it. */
  public static Evaluator extend(Evaluator evaluator, Tuning tuning) {
    evaluator.reach(in(tuning).orElse(START).untempered);
    return evaluator;
  }

  /** Returns the tuning with what a pass's draws show of the coldest node that it sampled. */
  public static Tuning follow(Experiment experiment, Tuning tuning, List<Draw> draws) {
    WeightedDraws sample = WeightedDraws.at(tuning.ladder().coldest(), draws);
    double least = MIN_WEIGHT / sample.effectiveSize();
    double highest =
        IntStream.range(0, sample.weights().length)
            .filter(n -> sample.weights()[n] >= least)
            .mapToDouble(n -> sample.draws().get(n).untempered())
            .max()
            .orElse(Double.NEGATIVE_INFINITY);
    return in(tuning)
        .map(
            old ->
                new PriorReach(
                    Math.max(old.untempered, highest),
                    old.failures,
                    experiment
                        .model()
                        .exactPrior()
                        .map(prior -> old.findOverflowing(prior, sample, draws))
                        .orElse(-1)))
        .map(tuning::with)
        .orElse(tuning);
  }

  /**
   * Looks for a coordinate that has posterior mass at extreme values, while the model is undefined
   * at most of the draws beyond those. It was then overflow that ended the posterior, not the data.
   * If a pass has no draws beyond them, the earlier finding stands.
   */
  private int findOverflowing(ExactPrior prior, WeightedDraws sample, List<Draw> draws) {
    double[] mass = new double[draws.get(0).position().length];
    double[] furthest = new double[mass.length];
    for (int n = 0; n < sample.weights().length; n++) {
      double[] position = sample.draws().get(n).position();
      for (int k : prior.extremeCoordinates(position)) {
        mass[k] += sample.weights()[n];
        furthest[k] = Math.abs(position[k]) > Math.abs(furthest[k]) ? position[k] : furthest[k];
      }
    }
    return IntStream.range(0, mass.length)
        .filter(k -> mass[k] > MIN_EXTREME_MASS)
        .filter(
            k -> undefinedFraction(draws, k, furthest[k]).orElse(k == overflowing ? 1 : 0) > 0.5)
        .findFirst()
        .orElse(-1);
  }

  private static OptionalDouble undefinedFraction(List<Draw> draws, int coordinate, double edge) {
    return draws.stream()
        .filter(draw -> isBeyond(draw.position()[coordinate], edge))
        .mapToDouble(draw -> draw.energy() == Model.FORBIDDEN ? 1 : 0)
        .average();
  }

  private static boolean isBeyond(double value, double edge) {
    return value / edge > 1 || value == ExactPrior.OVERFLOW;
  }

  @Override
  public PriorReach after(Tally tally) {
    return new PriorReach(untempered, failures + WalkerLanes.failuresIn(tally), overflowing);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeDouble(untempered);
    out.writeLong(failures);
    out.writeInt(overflowing);
  }

  @Override
  public PriorReach read(ByteBuffer in, Model model, int nodes) {
    PriorReach stored = new PriorReach(in.getDouble(), in.getLong(), in.getInt());
    Binary.require(stored.overflowing < model.dimension());
    return stored;
  }
}
