package isst.model;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * An observable that has a gradient, so that walkers can be tempered along it.
 *
 * @param variables makes a variable for each thread. Only that needs the vector module.
 * @param circle where it wraps, if it is periodic
 */
public record DifferentiableObservable(
    Supplier<CollectiveVariable> variables, Optional<Circle> circle) {
  /** One full turn of a periodic observable. */
  public record Circle(double low, double period) {}

  /** Creates one that is not periodic. */
  public DifferentiableObservable(Supplier<CollectiveVariable> variables) {
    this(variables, Optional.empty());
  }

  /** Returns one of a model's columns, of which the first is V, if it has a gradient. */
  public static Optional<DifferentiableObservable> ofColumn(Model model, int column) {
    return column == 0
        ? Optional.of(new DifferentiableObservable(Energy::new))
        : model.differentiable(column - 1);
  }

  /** V, on a batch that has been evaluated. */
  private static final class Energy implements CollectiveVariable {
    @Override
    public double[] measure(Batch batch) {
      return batch.energy;
    }

    @Override
    public void addGradient(Batch batch, double[] factors, double[] gradient) {
      batch.addScaled(factors, batch.gradient, gradient);
    }
  }
}
