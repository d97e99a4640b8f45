package isst.molecule.setup;

import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.model.Evaluator;
import isst.model.ForwardingModel;
import isst.model.Model;
import isst.molecule.probe.Probes;
import isst.simd.Lanes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A molecule with walls on some of its observables, as part of V. */
public record RestrainedModel(Model inner, Probes probes, List<Restraint> restraints)
    implements ForwardingModel {
  /** In kJ/mol/degree². A bond angle has about 0.2. */
  private static final double STIFF_ANGLE = 1;

  @Override
  public Evaluator newEvaluator() {
    Evaluator forces = inner.newEvaluator();
    Walls walls = new Walls();
    return new Evaluator() {
      @Override
      public void evaluate(Batch batch) {
        forces.evaluate(batch);
        walls.addTo(batch);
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
    };
  }

  @Override
  public Measurement measure(double[] position) {
    Measurement forces = inner.measure(position);
    Batch batch = new Batch(this);
    batch.fill(position);
    new Walls().addTo(batch);
    double[] gradient = batch.of(batch.gradient, 0);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] += forces.gradient()[k];
    }
    Map<String, Double> terms = new LinkedHashMap<>(forces.terms());
    terms.put("restraint", batch.energy[0]);
    return new Measurement(terms, forces.total() + batch.energy[0], gradient);
  }

  @Override
  public Optional<String> instability(double timeStep) {
    return restraints.stream()
        .filter(wall -> observables().get(wall.observable()).unit().equals("degrees"))
        .filter(wall -> wall.stiffness() > STIFF_ANGLE)
        .findFirst()
        .map(
            wall ->
                ("The likely cause is system.restraints.%s, which is far stiffer than a bond angle."
                        + " Its stiffness is per squared degree: divide one per squared radian by 3283.")
                    .formatted(wall.name()))
        .or(() -> inner.instability(timeStep));
  }

  /** The restraints' forces, for one thread. */
  private final class Walls {
    private final CollectiveVariable[] variables =
        restraints.stream()
            .map(wall -> probes.newVariable(wall.observable()))
            .toArray(CollectiveVariable[]::new);
    private final double[] slopes = Lanes.rows(1);

    void addTo(Batch batch) {
      for (int k = 0; k < variables.length; k++) {
        Restraint wall = restraints.get(k);
        double[] values = variables[k].measure(batch);
        for (int walker = 0; walker < batch.walkers; walker++) {
          double excess = wall.excess(values[walker]);
          slopes[walker] = wall.stiffness() * excess;
          batch.energy[walker] += slopes[walker] * excess / 2;
        }
        variables[k].addGradient(batch, slopes, batch.gradient);
      }
    }
  }
}
