package isst.tempering;

import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.Evaluator;
import isst.model.ExactPrior;
import isst.model.ForwardingModel;
import isst.model.Model;
import isst.model.Steerable;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A model with a {@link WindowPotential} added to its untempered part. Either integrator then
 * samples exp(−U) S(V, s), with no change to its own moves.
 *
 * @param along the observables s
 */
public record WindowedModel(
    Model inner, List<Steerable> along, Mixture mixture, WindowWeights weights)
    implements ForwardingModel {

  @Override
  public boolean hasUntemperedPart() {
    return true;
  }

  /** U is no longer the prior's alone. */
  @Override
  public Optional<ExactPrior> exactPrior() {
    return Optional.empty();
  }

  @Override
  public Evaluator newEvaluator() {
    return new Windowed();
  }

  private final class Windowed implements Evaluator {
    private final Evaluator forces = inner.newEvaluator();
    private final boolean writesUntempered = inner.hasUntemperedPart();
    private final WindowPotential potential = new WindowPotential(mixture, weights);
    private final CollectiveVariable[] variables =
        along.stream().map(each -> each.variables().get()).toArray(CollectiveVariable[]::new);

    @Override
    public void evaluateUnbiased(Batch batch) {
      if (!writesUntempered) {
        Arrays.fill(batch.untemperedEnergy, 0);
        Arrays.fill(batch.untemperedGradient, 0);
      }
      forces.evaluate(batch);
    }

    @Override
    public void evaluate(Batch batch) {
      evaluateUnbiased(batch);
      for (int k = 0; k < variables.length; k++) {
        System.arraycopy(variables[k].measure(batch), 0, potential.observable(k), 0, Lanes.COUNT);
      }
      potential.evaluate(batch.energy, batch.walkers);
      for (int lane = 0; lane < batch.walkers; lane++) {
        batch.untemperedEnergy[lane] += potential.value[lane];
      }
      if (mixture.betas().length > 1) {
        batch.addScaled(potential.energySlope, batch.gradient, batch.untemperedGradient);
      }
      for (int k = 0; k < variables.length; k++) {
        variables[k].addGradient(batch, potential.slopes[k], batch.untemperedGradient);
      }
    }

    @Override
    public void observe(Batch batch, double[] values) {
      forces.observe(batch, values);
    }

    @Override
    public void wrap(Batch batch) {
      forces.wrap(batch);
    }

    @Override
    public void close() {
      forces.close();
    }
  }
}
