package isst.sampler.metropolis;

import isst.fitting.HotMarginals;
import isst.model.Randomness;
import isst.search.Hops;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * Changes one coordinate by a long way: to a draw from the hot end, or by a stride of any length.
 * Rival modes often differ in one coordinate, so this lets production go on searching.
 */
final class Jump extends RareMove {
  private static final double PROBABILITY = 0.04;

  private final Optional<HotMarginals> marginals;

  Jump(StepState state) {
    this(state, state.pass.tuning().get(Hops.class).marginals());
  }

  private Jump(StepState state, Optional<HotMarginals> marginals) {
    super(state, marginals.isPresent() ? PROBABILITY : 0);
    this.marginals = marginals;
  }

  @Override
  double propose(double[] x, int lane) {
    HotMarginals hot = marginals.orElseThrow();
    Randomness random = state.random(lane);
    int k = random.below(x.length);
    if (random.uniform() < 0.5) {
      x[k] += hot.stride(k, random);
      return 0;
    }
    double back = hot.density(k, x[k]);
    x[k] = hot.draw(k, random);
    return FastMath.log(back / hot.density(k, x[k]));
  }
}
