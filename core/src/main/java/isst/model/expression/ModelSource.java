package isst.model.expression;

import isst.input.DataTable;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A model as it was written.
 *
 * @param declarations add the parameters and the definitions
 * @param tempered V, or −V if it is a log-likelihood
 * @param isSupplied whether that formula is a mere zero, to which the caller adds V
 */
record ModelSource(
    List<Coordinate> coordinates,
    List<Consumer<Symbols>> declarations,
    @Nullable DataTable data,
    Formula tempered,
    boolean isLikelihood,
    boolean isSupplied,
    @Nullable Formula untempered,
    List<Map.Entry<String, Formula>> observables) {

  int dimension() {
    return coordinates.stream().mapToInt(Coordinate::length).sum();
  }

  /** Whether any coordinate has a prior or a bound. */
  boolean isConstrained() {
    return coordinates.stream().anyMatch(coordinate -> !coordinate.constraint.isEmpty());
  }

  /** Compiles something of the model, from a graph of its own. */
  <T> T compile(Function<ModelCompiler, T> job) {
    return compile(dimension(), job);
  }

  /** The same, from a graph that has so many inputs. The coordinates come first. */
  <T> T compile(int inputs, Function<ModelCompiler, T> job) {
    // Stored runs of plain energies must go on with the bits that written-out sums give.
    double limit = data != null || isBayesian() ? Unrolling.SHORT : Unrolling.ALL;
    return Unrolling.build(
        limit, unrolling -> job.apply(new ModelCompiler(this, inputs, unrolling)));
  }

  /** Whether U holds the coordinates' own densities, with their constants. */
  boolean isBayesian() {
    return isLikelihood || isConstrained();
  }
}
