package isst.model.expression;

import isst.input.Column;
import isst.input.InputException;
import isst.input.Text;
import isst.model.Randomness;
import isst.model.expression.Symbols.Variable;
import isst.model.graph.Domain;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.ScalarProgram;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds data that a density cannot take, such as a count of 2.5. In one component of a mixture that
 * is no fault, so it is reported only if the whole model turns out to be undefined. It also notes
 * labels that are used as quantities.
 */
final class DataFaults {
  /** The number of starts at which the model must be undefined. */
  private static final int TRIALS = 20;

  private final Expander expander;

  /** For each constant that was computed from the data, the first cell that went into it. */
  private final IdentityHashMap<Node, Origin> origins = new IdentityHashMap<>();

  /** The columns whose labels have been used as quantities. */
  private final Set<String> misusedLabels = new LinkedHashSet<>();

  private Optional<InputException> first = Optional.empty();

  /** The cells of a column, under the name by which a formula read them. */
  private record Origin(String name, Column column, Node row) {}

  DataFaults(Expander expander) {
    this.expander = expander;
  }

  /** Notes where a value came from, if it is from a column of the data. */
  void trace(Node value, String array, Node index) {
    if (index.isKnown()) {
      expander
          .symbols
          .column(Symbols.shown(array))
          .ifPresent(column -> remember(value, new Origin(array, column, index)));
    }
  }

  private void remember(Node value, Origin origin) {
    if (origins.size() < Graph.MAX_OPERATIONS) {
      origins.put(value, origin);
    }
  }

  /** Follows the data through an operation. */
  void pass(List<Node> operands, Node result) {
    for (Node operand : operands) {
      Origin origin = origins.get(operand);
      if (origin != null && result.isKnown()) {
        remember(result, origin);
        return;
      } else if (origin != null
          && expander.symbols.hasManyLabels(origin.name)
          && !expander.spans.of(result).isWhole()) {
        misusedLabels.add(origin.name);
      }
    }
  }

  /** Returns a note for each column whose labels have been used as quantities. */
  Stream<String> notes() {
    return misusedLabels.stream()
        .map(
            name ->
                "The column %s holds labels, and a formula computes with their indices, which follow the alphabet. For an effect of each label, write a[%s[i]]. If the indices are meant, write level(%2$s[i])."
                    .formatted(Text.quote(name), name));
  }

  /** Tests the constant arguments of a call, and keeps the first fault. */
  void look(Builtins.Builtin builtin, List<Node> arguments, Syntax call, Scope scope) {
    for (Builtins.Demand demand : builtin.demands()) {
      Node given = arguments.get(demand.argument());
      if (first.isEmpty()
          && given.isKnown()
          && isData(call.operand(demand.argument()), given, scope)) {
        Node violated =
            demand
                .violated()
                .apply(arguments.stream().map(node -> new Expr(expander.graph, node)).toList())
                .node();
        if (violated.isKnown() && !violated.is(0)) {
          Iterations faulty = scope.iterations().where(violated, true);
          first =
              faulty.isEmpty()
                  ? first
                  : Optional.of(describe(demand, given, call, scope.during(faulty)));
        }
      }
    }
  }

  private boolean isData(Syntax argument, Node given, Scope scope) {
    return origins.containsKey(given)
        || expander.uses.of(argument, scope.names()).stream()
            .anyMatch(
                name -> expander.symbols.find(name) instanceof Variable array && array.isArray());
  }

  private InputException describe(Builtins.Demand demand, Node given, Syntax call, Scope scope) {
    Domain loop = scope.iterations().loop;
    int iteration = scope.iterations().firstWithin(Domain.ROOT, 0);
    String reason =
        "argument %s of %s must be %s, not %s."
            .formatted(
                demand.argument() + 1,
                call.text(),
                demand.wanted(),
                Text.round(given.numbers(loop)[iteration], 15));
    Syntax argument = call.operand(demand.argument());
    return Optional.ofNullable(origins.get(given))
        .filter(origin -> origin.row.domain.encloses(loop))
        .map(
            origin ->
                origin.column.error(
                    (int) Math.round(origin.row.numbers(loop)[iteration]),
                    reason + " See " + scope.formula().label() + "."))
        .orElseGet(() -> scope.error(argument, reason));
  }

  /** Throws the first fault, if there is one and the energy is finite at none of some starts. */
  void refuseIfFatal(Node energy, JointPrior prior) {
    if (first.isEmpty()) {
      return;
    }
    ScalarProgram program = new ScalarProgram(List.of(energy));
    Randomness random = Randomness.fixed();
    double[] position = new double[expander.graph.inputs()];
    for (int trial = 0; trial < TRIALS; trial++) {
      prior.start(position, random);
      if (Double.isFinite(program.at(position)[0])) {
        return;
      }
    }
    throw first.get();
  }
}
