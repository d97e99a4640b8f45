package isst.model.expression;

import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Model;
import isst.model.Observable;
import isst.model.Randomness;
import isst.simd.Lanes;
import isst.simd.RowMath;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A model whose energy and observables are formulas, in the language of docs/formulas.md.
 *
 * <pre>{@code
 * Model well =
 *     ExpressionModel.builder(new Formula("energy", "a * (x^2 - 1)^2"))
 *         .coordinate(Coordinate.scalar("coordinates", "x", -1))
 *         .parameter("parameters", "a", 3)
 *         .build();
 * }</pre>
 */
public final class ExpressionModel implements Model {
  // The groups of outputs on the tape of forces.
  private static final int ENERGY = 0;
  private static final int GRADIENT = 1;
  private static final int UNTEMPERED = 2;
  private static final int UNTEMPERED_GRADIENT = 3;

  private final List<Coordinate> coordinates;
  private final List<Observable> observables;
  private final boolean hasUntemperedPart;
  private final Tape forces;
  private final Tape observations;

  ExpressionModel(
      List<Coordinate> coordinates,
      List<Observable> observables,
      boolean hasUntemperedPart,
      Tape forces,
      Tape observations) {
    this.coordinates = coordinates;
    this.observables = observables;
    this.hasUntemperedPart = hasUntemperedPart;
    this.forces = forces;
    this.observations = observations;
  }

  /** Starts a model with the formula for V. */
  public static ExpressionBuilder builder(Formula energy) {
    return new ExpressionBuilder(energy);
  }

  @Override
  public int dimension() {
    return forces.inputs;
  }

  @Override
  public void start(double[] position, Randomness random) {
    int index = 0;
    for (Coordinate coordinate : coordinates) {
      for (int element = 0; element < coordinate.length(); element++) {
        position[index++] = coordinate.start(element, random);
      }
    }
  }

  @Override
  public double[] masses() {
    return coordinates.stream()
        .flatMapToDouble(c -> DoubleStream.generate(() -> c.mass).limit(c.length()))
        .toArray();
  }

  @Override
  public List<Observable> observables() {
    return observables;
  }

  @Override
  public boolean hasUntemperedPart() {
    return hasUntemperedPart;
  }

  @Override
  public String coordinateName(int index) {
    int element = index;
    for (Coordinate coordinate : coordinates) {
      if (element < coordinate.length()) {
        return coordinate.name + (coordinate.isArray ? "[" + element + "]" : "");
      }
      element -= coordinate.length();
    }
    throw new IndexOutOfBoundsException(index);
  }

  @Override
  public Evaluator newEvaluator() {
    return new TapeEvaluator();
  }

  private final class TapeEvaluator implements Evaluator {
    private final Machine forceMachine = new Machine(forces);
    private final Machine observer = new Machine(observations);
    private final Coordinate[] layout = coordinates.toArray(Coordinate[]::new);

    @Override
    public void evaluate(Batch batch) {
      copyWrapped(batch.position, forceMachine.memory);
      forceMachine.run();
      forceMachine.store(ENERGY, batch.energy);
      forceMachine.store(GRADIENT, batch.gradient);
      forceMachine.store(UNTEMPERED, batch.untemperedEnergy);
      forceMachine.store(UNTEMPERED_GRADIENT, batch.untemperedGradient);
    }

    @Override
    public void observe(Batch batch, double[] values) {
      copyWrapped(batch.position, observer.memory);
      observer.run();
      observer.store(0, values);
    }

    @Override
    public void wrap(Batch batch) {
      copyWrapped(batch.position, batch.position);
    }

    private void copyWrapped(double[] position, double[] target) {
      int from = 0;
      for (Coordinate coordinate : layout) {
        int to = from + coordinate.length() * Lanes.COUNT;
        Coordinate.Range period = coordinate.period;
        if (period == null) {
          System.arraycopy(position, from, target, from, to - from);
        } else {
          RowMath.wrap(position, target, from, to, period.low(), period.high());
        }
        from = to;
      }
    }
  }
}
