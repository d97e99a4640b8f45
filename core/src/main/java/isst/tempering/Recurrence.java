package isst.tempering;

import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import isst.simd.Rows;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * ISST with the published recurrence: each walker updates its own z and ω at every step. Both are
 * held as logarithms, since with a large energy they span more than a double can.
 */
public final class Recurrence extends Tempering {
  private final Ladder ladder;
  private final double[] firstLogWeights;

  private final double[] logWeights;

  /** log(n z), after n steps. */
  private final double[] logSums;

  private final double[] shareSums;

  /** n, which is the same in every lane. */
  private final double[] steps = Lanes.rows(1);

  private final double[] logMixture = Lanes.rows(1);
  private final Pipeline mix;
  private final Pipeline learn;

  /**
   * Creates the tempering for a batch's row of energies.
   *
   * @param rate Δt/τ, from 0 to 1
   */
  public Recurrence(double[] energy, Ladder ladder, double[] firstLogWeights, double rate) {
    super(energy);
    this.ladder = ladder;
    this.firstLogWeights = firstLogWeights;
    int size = ladder.size();
    logWeights = Lanes.rows(size);
    logSums = Lanes.rows(size);
    shareSums = Lanes.rows(size);
    double[] betas = inEveryLane(ladder.nodes());
    double[] logQuadrature = inEveryLane(ladder.logCoefficients(new double[size]));
    double[] exponents = Lanes.rows(size);
    double[] terms = Lanes.rows(size);
    double[] logNorm = Lanes.rows(1);
    double logRate = StrictMath.log(rate);
    double logKept = StrictMath.log1p(-rate);
    double[] logSteps = Lanes.rows(1);

    mix =
        new Pipeline(
            () -> Rows.multiply(betas, energy, exponents, size),
            () -> Rows.combine(1, logWeights, 1, logQuadrature, 0, terms, size),
            () -> Rows.combine(1, terms, -1, exponents, 0, terms, size),
            LogSpace.normalise(terms, logMixture, size),
            () -> Rows.dot(terms, betas, beta, size));
    learn =
        new Pipeline(
            () -> Rows.combine(1, shareSums, 1, terms, 0, shareSums, size),
            () -> Rows.combine(1, steps, 0, steps, 1, steps, 1),
            () -> VectorMath.log(steps, logSteps, Lanes.COUNT),
            // n z += exp(−βV) / S
            () -> Rows.combine(-1, exponents, 0, exponents, 0, terms, size),
            () -> Rows.subtract(terms, logMixture, terms, size),
            LogSpace.add(logSums, terms, size),
            // ω = (1 − rate) ω + rate / z
            () -> Rows.combine(1, logWeights, 0, logWeights, logKept, logWeights, size),
            () -> Rows.subtract(logSums, logSteps, terms, size),
            () -> Rows.combine(-1, terms, 0, terms, logRate, terms, size),
            LogSpace.add(logWeights, terms, size),
            // Σ B ω = 1
            () -> Rows.combine(1, logWeights, 1, logQuadrature, 0, terms, size),
            LogSpace.normalise(terms, logNorm, size),
            () -> Rows.subtract(logWeights, logNorm, logWeights, size));
  }

  private static double[] inEveryLane(double[] values) {
    double[] rows = Lanes.rows(values.length);
    Arrays.setAll(rows, i -> values[i / Lanes.COUNT]);
    return rows;
  }

  @Override
  public List<double[]> memory() {
    return List.of(logWeights, logSums, shareSums, steps);
  }

  @Override
  public void reset() {
    Arrays.setAll(logWeights, i -> firstLogWeights[i / Lanes.COUNT]);
    Arrays.fill(logSums, Double.NEGATIVE_INFINITY);
    Arrays.fill(shareSums, 0);
    Arrays.fill(steps, 0);
  }

  @Override
  public void begin() {
    mix.run();
  }

  @Override
  public void weigh(long step) {
    mix.run();
  }

  @Override
  public void advance(long step) {
    learn.run();
  }

  @Override
  public void logMixture(double[] row) {
    System.arraycopy(logMixture, 0, row, 0, Lanes.COUNT);
  }

  @Override
  public boolean isHot(int lane) {
    return energy[lane] >= meanEnergyAbove(0, lane);
  }

  @Override
  public boolean isCold(int lane) {
    return energy[lane] <= meanEnergyAbove(ladder.size() - 2, lane);
  }

  /** The walker's estimate of −d log Z/dβ between a node and the next. */
  private double meanEnergyAbove(int node, int lane) {
    int at = node * Lanes.COUNT + lane;
    double[] nodes = ladder.nodes();
    return (logSums[at] - logSums[at + Lanes.COUNT]) / (nodes[node + 1] - nodes[node]);
  }

  @Override
  public Optional<OwnWeights> ownWeights(int lane) {
    double[] own = new double[ladder.size()];
    Lanes.get(logWeights, lane, own);
    double[] logInverseZ = new double[ladder.size()];
    Arrays.setAll(logInverseZ, i -> -logSums[i * Lanes.COUNT + lane]);
    double[] shares = new double[ladder.size()];
    Arrays.setAll(shares, i -> shareSums[i * Lanes.COUNT + lane] / steps[lane]);
    return Optional.of(new OwnWeights(own, ladder.normalise(logInverseZ), shares));
  }
}
