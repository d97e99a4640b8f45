package isst.sampler.langevin.tempering;

import isst.density.Ladder;
import isst.density.LadderTerm;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.LogSpace;
import isst.simd.Pipeline;
import isst.simd.RandomLanes;
import isst.simd.VectorMath;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Standard simulated tempering: after every step, a Metropolis move to a neighbouring level. */
public final class SimulatedTempering extends Tempering {
  private final Ladder ladder;
  private final double[] nodes;
  private final double[] logQuadrature;
  private final LevelWeights weights;
  private final int firstLevel;

  private final LaneArray levels = new LaneArray(1);
  private final int[] bits = new int[Lanes.COUNT];
  private final double[] logUniform = Lanes.rows(1);
  private final double[] logMixture = Lanes.rows(1);
  private final Pipeline draw;
  private final Pipeline mix;

  /** Creates the tempering for a batch's row of energies. New walkers are at the given level. */
  public SimulatedTempering(
      double[] energy, Ladder ladder, LevelWeights weights, int firstLevel, RandomLanes random) {
    super(energy);
    this.ladder = ladder;
    this.weights = weights;
    this.firstLevel = firstLevel;
    nodes = ladder.nodes();
    logQuadrature = ladder.logCoefficients(new double[nodes.length]);
    draw =
        new Pipeline(
            () -> random.fill(bits),
            () -> RandomLanes.toUniform(bits, logUniform),
            () -> VectorMath.log(logUniform, logUniform, Lanes.COUNT));
    LaneArray logCoefficients = new LaneArray(nodes.length);
    LaneArray terms = new LaneArray(nodes.length);
    mix =
        new Pipeline(
            () -> writeCoefficients(logCoefficients),
            LadderTerm.kernel(nodes, logCoefficients, energy, null, terms),
            LogSpace.normalise(terms.values, logMixture, nodes.length));
  }

  @Override
  public List<LaneArray> memory() {
    return Stream.concat(Stream.of(levels), weights.memory().stream()).toList();
  }

  @Override
  public void reset() {
    levels.fill(firstLevel);
    weights.memory().forEach(rows -> rows.fill(0));
  }

  @Override
  public void begin() {
    Arrays.setAll(beta, lane -> nodes[level(lane)]);
  }

  @Override
  public void weigh(long step) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      weights.record(lane, level(lane), energy[lane]);
    }
  }

  @Override
  public void advance(long step) {
    draw.run();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      int from = level(lane);
      int direction = 2 * (bits[lane] & 1) - 1;
      int to = from + direction;
      if (to >= 0 && to < nodes.length) {
        double logAcceptance =
            direction * weights.logRatio(lane, Math.min(from, to))
                + (logQuadrature[to] - logQuadrature[from])
                - (nodes[to] - nodes[from]) * energy[lane];
        levels.set(0, lane, logUniform[lane] < logAcceptance ? to : from);
      }
      // The two half kicks are merged, so use the mean of the old and the new level's β.
      beta[lane] = 0.5 * (nodes[from] + nodes[level(lane)]);
    }
  }

  @Override
  public void logMixture(double[] row) {
    mix.run();
    System.arraycopy(logMixture, 0, row, 0, Lanes.COUNT);
  }

  /** Writes log(B ω) at each node, under each walker's present weights. */
  private void writeCoefficients(LaneArray logCoefficients) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      double logWeight = 0;
      for (int i = 0; i < nodes.length; i++) {
        logWeight += i == 0 ? 0 : weights.logRatio(lane, i - 1);
        logCoefficients.set(i, lane, logQuadrature[i] + logWeight);
      }
    }
  }

  @Override
  public int level(int lane) {
    return (int) levels.get(0, lane);
  }

  @Override
  public double logLevelWeight(int lane) {
    return logQuadrature[level(lane)] + logWeight(lane, level(lane));
  }

  /** Returns a walker's log weight at {@code level}, relative to level 0. */
  private double logWeight(int lane, int level) {
    double sum = 0;
    for (int i = 0; i < level; i++) {
      sum += weights.logRatio(lane, i);
    }
    return sum;
  }

  @Override
  public boolean isHot(int lane) {
    return level(lane) == 0;
  }

  @Override
  public boolean isCold(int lane) {
    return level(lane) == nodes.length - 1;
  }

  @Override
  public Optional<OwnWeights> ownWeights(int lane) {
    double[] own =
        ladder.normalise(
            IntStream.range(0, nodes.length).mapToDouble(i -> logWeight(lane, i)).toArray());
    return weights.shares(lane).map(shares -> new OwnWeights(own, own, shares));
  }
}
