package isst.model.expression;

import isst.input.DataTable;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The uncompiled declarations of a model.
 *
 * @param declarations callbacks that add the parameters and the definitions to a symbol table
 * @param tempered the formula for the energy V, or for −V if {@code isLikelihood} is true
 * @param hasExternalEnergy whether the caller computes V, in which case {@code tempered} is zero
 */
record ModelSource(
    List<Coordinate> coordinates,
    List<Consumer<Symbols>> declarations,
    @Nullable DataTable data,
    Formula tempered,
    boolean isLikelihood,
    boolean hasExternalEnergy,
    @Nullable Formula untempered,
    List<Map.Entry<String, Formula>> observables) {

  int dimension() {
    return coordinates.stream().mapToInt(Coordinate::length).sum();
  }

  /** Whether any coordinate has a prior or a bound. */
  boolean isConstrained() {
    return coordinates.stream().anyMatch(coordinate -> !coordinate.priorSpec.isEmpty());
  }

  /** Runs a compilation job on a new graph whose inputs are the coordinates. */
  <T> T compile(Function<ModelCompiler, T> job) {
    return compile(dimension(), job);
  }

  /** Runs a compilation job on a new graph with this many inputs, the coordinates first. */
  <T> T compile(int inputs, Function<ModelCompiler, T> job) {
    // Unroll every sum that fits in a model with no data, likelihood, priors or bounds. A loop adds
    // in another order, and stored runs of such models must resume with the same bits.
    double limit = data != null || isBayesian() ? Unrolling.SHORT : Unrolling.ALL;
    return Unrolling.build(
        limit, unrolling -> job.apply(new ModelCompiler(this, inputs, unrolling)));
  }

  /** Whether the untempered energy U includes the coordinates' normalised log priors. */
  boolean isBayesian() {
    return isLikelihood || isConstrained();
  }
}
