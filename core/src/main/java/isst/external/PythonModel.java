package isst.external;

import isst.client.Launch;
import isst.input.Text;
import isst.model.Advice;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.ForwardingModel;
import isst.model.GuardedEvaluator;
import isst.model.Lazy;
import isst.model.Model;
import isst.model.Model.Measurement;
import isst.model.PriorTail;
import isst.model.Randomness;
import isst.model.Trait;
import isst.model.custom.GradientCheck;
import isst.model.expression.ExpressionModel;
import java.util.List;

/** A model whose V is a Python function. Its coordinates, priors and observables are formulas. */
public final class PythonModel implements ForwardingModel {
  private final ExpressionModel formulas;
  private final Launch launch;
  private final DifferenceSteps steps;
  private final boolean isDensity;
  private final Lazy<PriorTail> tail = new Lazy<>(this::measureTail);

  /**
   * Creates the model, and starts nothing.
   *
   * @param formulas a model {@link ExpressionModel#withoutEnergy without an energy}
   * @param file the Python file that defines the function, which must be among the client's files
   * @param isDensity whether the function is a whole log density, with no separate prior
   */
  public PythonModel(
      ExpressionModel formulas,
      String file,
      String function,
      boolean isDensity,
      ClientSettings client) {
    this.formulas = formulas;
    this.isDensity = isDensity;
    double[] start = new double[formulas.dimension()];
    formulas.start(start, Randomness.fixed());
    steps = new DifferenceSteps(start);
    launch =
        ScriptSession.launch(
            "The function " + Text.quote(function) + " in " + file,
            "isst_function.py",
            List.of(file, function, Integer.toString(formulas.dimension())),
            client);
  }

  @Override
  public Model inner() {
    return formulas;
  }

  @Override
  public Advice advice() {
    return formulas.advice().with(Trait.EXTERNAL, Trait.SCALAR);
  }

  @Override
  public Evaluator newEvaluator() {
    PythonEvaluator function = new PythonEvaluator(formulas, launch, steps);
    return guarded(function, isDensity ? PriorTail.EVERYWHERE : tail.get());
  }

  private Evaluator guarded(PythonEvaluator function, PriorTail limits) {
    return new GuardedEvaluator(this, limits, function::evaluatePrior, function);
  }

  private PriorTail measureTail() {
    Batch batch = new Batch(formulas);
    try (Evaluator prior = formulas.newEvaluator()) {
      return PriorTail.of(
          formulas,
          position -> {
            batch.fill(position);
            prior.evaluate(batch);
            return batch.untemperedEnergy[0];
          });
    }
  }

  @Override
  public Measurement measure(double[] position) {
    return Measurement.by(this, position);
  }

  /**
   * Calls the function, checks any gradient that it gives, and returns how many comparisons with
   * finite differences were made.
   *
   * @param start a walker's starting position
   * @param where the prefix for error messages
   */
  public int check(double[] start, String where) {
    Batch batch = new Batch(this);
    batch.fill(start);
    batch.walkers = 1;
    PythonEvaluator function = new PythonEvaluator(formulas, launch, steps);
    try (Evaluator evaluator = guarded(function, isDensity ? PriorTail.NONE : tail.get())) {
      evaluator.evaluate(batch);
    }
    return function.gaveGradient() ? GradientCheck.require(this, where) : 0;
  }
}
