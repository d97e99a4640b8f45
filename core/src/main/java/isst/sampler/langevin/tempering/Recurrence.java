package isst.sampler.langevin.tempering;

import isst.density.Ladder;
import isst.density.LadderTerm;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import isst.simd.Rows;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * ISST with the paper's recurrence, in which each walker updates its own z and ω at every step n:
 *
 * <pre>
 * z_i ← (1 − 1/n) z_i + (1/n) exp(−β_i V) / S(V)
 * ω_i ← (1 − Δt/τ) ω_i + (Δt/τ) / z_i,   scaled so that Σ B_i ω_i = 1
 * </pre>
 *
 * <p>Both are held as logarithms, since with a large energy they span more than a double can.
 */
public final class Recurrence extends Tempering {
  private final Ladder ladder;
  private final double[] firstLogOmega;
  private final LaneArray logOmega;

  /** log(n z): the logarithm of the running sum whose mean over n steps estimates each node's Z. */
  private final LaneArray logNz;

  private final LaneArray shareSums;
  private final LaneArray n = new LaneArray(1);
  private final double[] logS = Lanes.rows(1);
  private final Pipeline mix;
  private final Pipeline learn;

  /**
   * Creates the tempering for a batch's row of energies.
   *
   * @param rate the time step divided by {@code tempering.tau}, from 0 to 1
   */
  public Recurrence(double[] energy, Ladder ladder, double[] firstLogOmega, double rate) {
    super(energy);
    this.ladder = ladder;
    this.firstLogOmega = firstLogOmega;
    int size = ladder.size();
    logOmega = new LaneArray(size);
    logNz = new LaneArray(size);
    shareSums = new LaneArray(size);
    LaneArray betas = LaneArray.of(ladder.nodes());
    LaneArray logB = LaneArray.of(ladder.logCoefficients(new double[size]));
    LaneArray negatedBetas =
        LaneArray.of(Arrays.stream(ladder.nodes()).map(node -> -node).toArray());
    LaneArray shares = new LaneArray(size);
    LaneArray term = new LaneArray(size);
    double[] logN = Lanes.rows(1);
    double[] logNorm = Lanes.rows(1);
    double logRate = StrictMath.log(rate);
    double logKept = StrictMath.log1p(-rate);
    mix =
        new Pipeline(
            // S = Σ B ω exp(−βV), and β̂ is the mean of β over the terms' shares of S.
            () -> term.setSum(logOmega, logB),
            LadderTerm.kernel(ladder.nodes(), term, energy, null, shares),
            LogSpace.normalise(shares.values, logS, size),
            () -> Rows.dot(shares.values, betas.values, beta, size));
    learn =
        new Pipeline(
            () -> shareSums.setSum(shareSums, shares),
            () -> n.add(1),
            () -> VectorMath.log(n.values, logN, logN.length),
            // n z += exp(−βV) / S
            () -> term.setProduct(negatedBetas, energy),
            () -> term.setDifference(term, logS),
            LogSpace.add(logNz.values, term.values, size),
            // ω = (1 − rate) ω + rate / z
            () -> logOmega.add(logKept),
            () -> term.setDifference(logNz, logN),
            () -> term.setDifference(logRate, term),
            LogSpace.add(logOmega.values, term.values, size),
            // ω /= Σ B ω
            () -> term.setSum(logOmega, logB),
            LogSpace.normalise(term.values, logNorm, size),
            () -> logOmega.setDifference(logOmega, logNorm));
  }

  @Override
  public List<LaneArray> memory() {
    return List.of(logOmega, logNz, shareSums, n);
  }

  @Override
  public void reset() {
    logOmega.fill(firstLogOmega);
    logNz.fill(Double.NEGATIVE_INFINITY);
    shareSums.fill(0);
    n.fill(0);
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
    System.arraycopy(logS, 0, row, 0, logS.length);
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
    double[] nodes = ladder.nodes();
    return (logNz.get(node, lane) - logNz.get(node + 1, lane)) / (nodes[node + 1] - nodes[node]);
  }

  @Override
  public Optional<OwnWeights> ownWeights(int lane) {
    double[] logInverseZ = Arrays.stream(logNz.lane(lane)).map(log -> -log).toArray();
    double[] shares =
        Arrays.stream(shareSums.lane(lane)).map(sum -> sum / n.get(0, lane)).toArray();
    return Optional.of(new OwnWeights(logOmega.lane(lane), ladder.normalise(logInverseZ), shares));
  }
}
