package isst.external;

import isst.client.ClientFailure;
import isst.client.Launch;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Advice;
import isst.model.BareDensity;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A model whose V is a Python function. Its coordinates, priors and observables are formulas. */
public final class PythonModel implements ForwardingModel {
  /** The spread of {@link #typicalRows} about the starts, which may all be one point. */
  private static final double SCATTER = 0.1;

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
    return formulas.advice().with(Trait.EXTERNAL, Trait.SCALAR, Trait.GATHERS_WALKERS);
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

  /** Returns the Python model that another is built on, if there is one. */
  public static Optional<PythonModel> within(Model model) {
    Model inner = model.base() instanceof BareDensity bare ? bare.inner() : model.base();
    return inner instanceof PythonModel python ? Optional.of(python) : Optional.empty();
  }

  /** Returns rows that the function could be given, near the starts. It does not call it. */
  public List<double[]> typicalRows(int count) {
    Randomness random = Randomness.fixed();
    List<double[]> rows = new ArrayList<>();
    try (PythonEvaluator function = new PythonEvaluator(formulas, launch, steps)) {
      while (rows.size() < count) {
        double[] position = new double[dimension()];
        formulas.start(position, random);
        Arrays.setAll(position, k -> position[k] + SCATTER * random.normal());
        rows.add(function.rowAt(position));
      }
    }
    return rows;
  }

  /** Returns V at some positions. It is NaN wherever the function cannot be called, or fails. */
  public double[] valuesAt(List<double[]> positions) {
    try (PythonEvaluator function = new PythonEvaluator(formulas, launch, steps)) {
      return positions.stream().mapToDouble(position -> valueAt(position, function)).toArray();
    } catch (ClientFailure | LinkageError e) {
      // A Spark driver may lack Python or the vector module. The tasks report any real fault.
      return new double[0];
    }
  }

  private static double valueAt(double[] position, PythonEvaluator function) {
    try {
      boolean isFinite = Arrays.stream(function.rowAt(position)).allMatch(Double::isFinite);
      return isFinite ? function.energyAt(position) : Double.NaN;
    } catch (InputException outsideItsDomain) {
      return Double.NaN;
    }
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
