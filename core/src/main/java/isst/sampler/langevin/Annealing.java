package isst.sampler.langevin;

import isst.density.Ladder;
import isst.density.PooledLearning;
import isst.ensemble.BatchSampler;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Adaptation;
import isst.experiment.Pass;
import isst.experiment.SamplingPhase;
import isst.sampler.langevin.tempering.TemperatureSchedule;
import isst.sampler.langevin.tempering.Tempering;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Finds the first weights. Walkers visit each node in turn from hot to cold, and their mean
 * energies give log Z by thermodynamic integration. If the ladder is automatic, their variances
 * then place its nodes.
 */
record Annealing(Relaxation relaxation) implements SamplingPhase {
  /** With an automatic ladder: Δβ · sd(V) between neighbouring nodes. */
  private static final double GAP = 0.5;

  @Override
  public String name() {
    return "annealing";
  }

  /**
   * Returns the step at which walkers leave each node. They stay longer at the first, to forget
   * their start.
   */
  private long[] turnEnds(Ladder ladder) {
    return LongStream.range(0, ladder.size())
        .map(i -> relaxation.settlingSteps() + i * relaxation.steps())
        .toArray();
  }

  @Override
  public long steps(Pass pass) {
    long[] ends = turnEnds(pass.tuning().ladder());
    return ends[ends.length - 1];
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(pass.tuning().ladder(), SumIndex.Option.PER_LEVEL);
  }

  @Override
  public BatchSampler open(Pass pass, WalkerLanes walkers, Tally tally) {
    Ladder ladder = pass.tuning().ladder();
    Tempering schedule =
        new TemperatureSchedule(walkers.batch.energy, ladder.nodes(), turnEnds(ladder));
    return new LangevinSampler(pass, relaxation.dynamics(), schedule, walkers, tally);
  }

  @Override
  public Adaptation learn(Pass pass, Tally tally, Estimates estimates) {
    Ladder ladder = pass.tuning().ladder();
    double[] means = new double[ladder.size()];
    double[] variances = new double[ladder.size()];
    Arrays.setAll(means, node -> estimates.mean(node, 0).value());
    Arrays.setAll(variances, node -> estimates.variance(node, 0).value());
    double[] logWeights = PooledLearning.integrate(ladder, means, variances);
    if (pass.experiment().placesNodes()) {
      // Where each new node falls between the old ones, as a fractional index.
      double[] places = evenlySpaced(ladder.nodes(), variances);
      ladder = ladder.withNodes(interpolate(ladder.nodes(), places));
      logWeights = ladder.normalise(interpolate(logWeights, places));
    }
    return Adaptation.done(
        Langevin.withEnergiesOf(estimates, pass.tuning().withLadder(ladder, logWeights)));
  }

  /** Returns fractional node indices at equal steps of thermodynamic length, ∫ sd(V) dβ. */
  private static double[] evenlySpaced(double[] nodes, double[] variances) {
    double[] lengths = new double[nodes.length];
    for (int i = 1; i < nodes.length; i++) {
      double gap =
          (nodes[i] - nodes[i - 1]) * Math.sqrt(Math.sqrt(variances[i - 1] * variances[i]));
      lengths[i] = lengths[i - 1] + (gap > 1e-9 ? gap : 1e-9);
    }
    double total = lengths[nodes.length - 1];
    double[] places =
        new double[(int) Math.min(Ladder.MAX_NODES, 1 + Math.max(2, Math.ceil(total / GAP)))];
    int below = 0;
    for (int i = 0; i < places.length - 1; i++) {
      double length = total * i / (places.length - 1);
      while (lengths[below + 1] <= length) {
        below++;
      }
      places[i] = below + (length - lengths[below]) / (lengths[below + 1] - lengths[below]);
    }
    places[places.length - 1] = nodes.length - 1;
    return places;
  }

  private static double[] interpolate(double[] values, double[] places) {
    return Arrays.stream(places)
        .map(
            place ->
                values[(int) place]
                    + place % 1 * (values[(int) Math.ceil(place)] - values[(int) place]))
        .toArray();
  }
}
