package isst.sampler.langevin.tempering;

import isst.density.ContinuousWeights;
import isst.density.MixtureTable;
import isst.simd.GaussianNoise;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;

/**
 * Continuous simulated tempering: β diffuses at a rate set by α, and is reflected at the ends.
 *
 * <p>Euler's method for β would be biased, and unstable at small α. So β makes Gaussian steps with
 * the equation's variance and a Metropolis test. That has the same drift and diffusion as Δt → 0,
 * and leaves the joint density exact at any Δt.
 */
public final class ContinuousTempering extends Tempering {
  /**
   * The maximum number of moves of β per step. If more would be needed, the moves are made longer.
   */
  private static final int MAX_MOVES = 16;

  private final ContinuousWeights weights;
  private final MixtureTable table;
  private final double betaMin;
  private final double range;
  private final double stride;
  private final int moves;

  private final LaneArray currentRow = new LaneArray(1);
  private final double[] current = currentRow.values;
  private final GaussianNoise noise;
  private final double[] logUniform;
  private final Pipeline draw;

  /**
   * Creates the tempering for a batch's row of energies.
   *
   * @param variance the variance of the free diffusion of β in one time step
   */
  public ContinuousTempering(
      double[] energy, ContinuousWeights weights, double variance, RandomLanes random) {
    super(energy);
    this.weights = weights;
    table = new MixtureTable(weights.mixture());
    betaMin = weights.ladder().betaMin();
    range = weights.ladder().betaMax() - betaMin;
    double shortMove = 0.1 * range;
    moves = (int) Math.min(MAX_MOVES, Math.ceil(variance / (shortMove * shortMove)));
    stride = Math.min(Math.sqrt(variance / moves), range / 2);
    noise = new GaussianNoise(random, moves);
    logUniform = Lanes.rows(moves);
    int[] bits = new int[logUniform.length];
    draw =
        new Pipeline(
            noise::draw,
            () -> random.fill(bits),
            () -> RandomLanes.toUniform(bits, logUniform),
            () -> VectorMath.log(logUniform, logUniform, logUniform.length));
  }

  @Override
  public List<LaneArray> memory() {
    return List.of(currentRow);
  }

  @Override
  public void reset() {
    Arrays.fill(current, betaMin + range);
  }

  @Override
  public void begin() {
    System.arraycopy(current, 0, beta, 0, Lanes.COUNT);
  }

  @Override
  public void advance(long step) {
    draw.run();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      double here = current[lane];
      double logDensity = weights.at(here) - here * energy[lane];
      for (int move = 0; move < moves; move++) {
        double proposed = reflect(here + stride * noise.values[Lanes.at(move, lane)]);
        double logProposed = weights.at(proposed) - proposed * energy[lane];
        if (logUniform[Lanes.at(move, lane)] < logProposed - logDensity) {
          here = proposed;
          logDensity = logProposed;
        }
      }
      // The two half kicks are merged, so use the mean of the old and the new β.
      beta[lane] = 0.5 * (current[lane] + here);
      current[lane] = here;
    }
  }

  private double reflect(double free) {
    double offset = free - betaMin;
    return betaMin + Math.abs(offset - 2 * range * Math.rint(offset / (2 * range)));
  }

  @Override
  public void logMixture(double[] row) {
    table.logDensities(energy, row);
  }

  @Override
  public boolean isHot(int lane) {
    return current[lane] <= betaMin + endWidth(0);
  }

  @Override
  public boolean isCold(int lane) {
    return current[lane] >= betaMin + range - endWidth(weights.ladder().size() - 2);
  }

  /**
   * Returns the width in β that counts as an end: the end interval, clamped to 5–25% of the range.
   */
  private double endWidth(int interval) {
    double[] nodes = weights.ladder().nodes();
    return Math.max(range / 20, Math.min(range / 4, nodes[interval + 1] - nodes[interval]));
  }
}
