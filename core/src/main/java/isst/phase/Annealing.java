package isst.phase;

import isst.dynamics.Baoab;
import isst.ensemble.BatchIntegrator;
import isst.ensemble.LangevinIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.tempering.Ladder;
import isst.tempering.PooledLearning;
import isst.tempering.TemperatureSchedule;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Finds the first weights. Walkers visit each node in turn from hot to cold, and their mean
 * energies give log Z by thermodynamic integration.
 */
record Annealing(Baoab baoab) implements Phase {
  @Override
  public String name() {
    return "annealing";
  }

  /** The first node's turn is longer, since walkers come to it from their start. */
  private long[] turnEnds(Ladder ladder) {
    return LongStream.range(0, ladder.size())
        .map(i -> baoab.settlingSteps() + i * baoab.relaxationSteps())
        .toArray();
  }

  @Override
  public long steps(Pass pass) {
    long[] ends = turnEnds(pass.tuning().ladder());
    return ends[ends.length - 1];
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(pass.tuning().ladder(), true);
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    Ladder ladder = pass.tuning().ladder();
    return new LangevinIntegrator(
        pass.experiment(),
        baoab,
        name(),
        (energy, random) -> new TemperatureSchedule(energy, ladder.nodes(), turnEnds(ladder)),
        tally);
  }

  @Override
  public Tuning adapt(Pass pass, Tally tally, Estimates estimates) {
    Ladder ladder = pass.tuning().ladder();
    double[] means = new double[ladder.size()];
    double[] variances = new double[ladder.size()];
    Arrays.setAll(means, node -> estimates.mean(node, 0).value());
    Arrays.setAll(variances, node -> estimates.variance(node, 0).value());
    return pass.tuning().withWeights(PooledLearning.integrate(ladder, means, variances), estimates);
  }
}
