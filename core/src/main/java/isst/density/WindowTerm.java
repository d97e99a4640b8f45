package isst.density;

import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.DifferentiableObservable;
import isst.simd.Lanes;
import java.util.List;

/**
 * The term of the sampled density that spreads walkers over windows along observables.
 *
 * <p>It has no nodes of its own. The ladder's term plus this one is the ladder's term times
 * exp(−W), for the {@link WindowPotential} W. So it adds W to the energy that all nodes share.
 */
public record WindowTerm(List<DifferentiableObservable> observables, WindowWeights weights)
    implements Term {
  @Override
  public void addTo(BatchDensity density) {
    WindowPotential potential = density.windows().orElseThrow();
    CollectiveVariable[] variables =
        observables.stream().map(each -> each.variables().get()).toArray(CollectiveVariable[]::new);
    density.addToSharedEnergy(() -> add(potential, variables, density));
  }

  private static void add(
      WindowPotential potential, CollectiveVariable[] variables, BatchDensity density) {
    Batch batch = density.batch;
    for (int k = 0; k < variables.length; k++) {
      System.arraycopy(variables[k].measure(batch), 0, potential.observable(k), 0, Lanes.COUNT);
    }
    potential.evaluate(batch.energy, batch.walkers);
    for (int lane = 0; lane < batch.walkers; lane++) {
      density.sharedEnergy[lane] = batch.untemperedEnergy[lane] + potential.value[lane];
    }
    double[] gradient = density.sharedGradient;
    System.arraycopy(batch.untemperedGradient, 0, gradient, 0, gradient.length);
    if (potential.dependsOnEnergy()) {
      batch.addScaled(potential.energySlope, batch.gradient, gradient);
    }
    for (int k = 0; k < variables.length; k++) {
      variables[k].addGradient(batch, potential.slopes[k], gradient);
    }
  }
}
