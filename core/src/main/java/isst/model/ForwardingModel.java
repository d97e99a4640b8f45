package isst.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A model that forwards its methods to another, except that it is its own {@link #base}. */
public interface ForwardingModel extends Model {
  /** The model that is wrapped. */
  Model inner();

  @Override
  default int dimension() {
    return inner().dimension();
  }

  @Override
  default void start(double[] position, Randomness random) {
    inner().start(position, random);
  }

  @Override
  default void start(int walker, double[] position, Randomness random) {
    inner().start(walker, position, random);
  }

  @Override
  default Evaluator newEvaluator() {
    return inner().newEvaluator();
  }

  @Override
  default int degreesOfFreedom() {
    return inner().degreesOfFreedom();
  }

  @Override
  default double[] masses() {
    return inner().masses();
  }

  @Override
  default List<Observable> observables() {
    return inner().observables();
  }

  @Override
  default boolean isGenerated(String column) {
    return inner().isGenerated(column);
  }

  @Override
  default Optional<Generator> generator() {
    return inner().generator();
  }

  @Override
  default Map<String, String> labels() {
    return inner().labels();
  }

  @Override
  default List<String> notes() {
    return inner().notes();
  }

  @Override
  default List<IntegerRange> integers() {
    return inner().integers();
  }

  @Override
  default List<Observable> elements() {
    return inner().elements();
  }

  @Override
  default Optional<DifferentiableObservable> differentiable(int observable) {
    return inner().differentiable(observable);
  }

  @Override
  default boolean hasUntemperedTerm() {
    return inner().hasUntemperedTerm();
  }

  @Override
  default Optional<ExactPrior> exactPrior() {
    return inner().exactPrior();
  }

  @Override
  default Optional<String> improperCoordinate() {
    return inner().improperCoordinate();
  }

  @Override
  default Optional<double[]> periods() {
    return inner().periods();
  }

  @Override
  default Advice advice() {
    return inner().advice();
  }

  @Override
  default Units units() {
    return inner().units();
  }

  @Override
  default Optional<Constraints> newConstraints() {
    return inner().newConstraints();
  }

  @Override
  default Optional<ExactSolution> exact() {
    return inner().exact();
  }

  @Override
  default String coordinateName(int index) {
    return inner().coordinateName(index);
  }

  @Override
  default Measurement measure(double[] position) {
    return inner().measure(position);
  }
}
