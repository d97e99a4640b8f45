package isst.sampler.metropolis;

import isst.density.Ladder;
import isst.model.IntegerRange;
import isst.model.Randomness;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * Changes one integer coordinate, or now and then a few, as in exchanging one covariate for
 * another. Steps are as likely up as down, and wrap around a finite range.
 */
final class IntegerJump extends RareMove {
  /** All the real coordinates together get as many steps as this many integers. */
  private static final double REAL_SHARE = 2;

  private static final double MAX_PROBABILITY = 0.8;

  /** The probability of changing yet another coordinate, at the coldest node and at β = 0. */
  private static final double ANOTHER_IF_COLD = 0.35;

  private static final double ANOTHER_IF_HOT = 0.9;

  /** The longest step of a coordinate that has no bound. */
  private static final double LONGEST = 1_000;

  private final List<IntegerRange> integers;
  private final double coldest;

  IntegerJump(StepState state) {
    this(state, state.pass.experiment().model().integers());
  }

  private IntegerJump(StepState state, List<IntegerRange> integers) {
    super(state, Math.min(MAX_PROBABILITY, integers.size() / (integers.size() + REAL_SHARE)));
    this.integers = integers;
    coldest = Math.max(Double.MIN_NORMAL, state.pass.experiment().ladder().coldest());
  }

  @Override
  double propose(double[] x, int lane) {
    Randomness random = state.random(lane);
    Ladder ladder = state.pass.tuning().ladder();
    double coldness = Math.sqrt(ladder.nodes()[state.node(lane)] / coldest);
    double another = ANOTHER_IF_HOT + (ANOTHER_IF_COLD - ANOTHER_IF_HOT) * coldness;
    do {
      IntegerRange range = integers.get(random.below(integers.size()));
      x[range.coordinate()] += step(Math.rint(x[range.coordinate()]), range, random);
    } while (random.uniform() < another);
    return 0;
  }

  /** Most steps are short, but they span the whole range. */
  private static double step(double from, IntegerRange range, Randomness random) {
    double values = range.high() - range.low() + 1;
    boolean wraps = Double.isFinite(values);
    if (wraps && (from < range.low() || from > range.high())) {
      // No step could lead back here.
      return 0;
    }
    double u = random.uniform();
    double length = Math.floor(FastMath.pow(wraps ? values : LONGEST, u * u));
    double to = from + (random.uniform() < 0.5 ? -length : length);
    return (wraps ? to - values * Math.floor((to - range.low()) / values) : to) - from;
  }
}
