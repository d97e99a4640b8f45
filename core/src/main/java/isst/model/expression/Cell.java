package isst.model.expression;

import isst.input.Text;
import isst.model.graph.Domain;
import isst.model.graph.Node;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;

/** One value of a recursive definition. Its arguments are outside all loops. */
record Cell(String name, List<Node> arguments) {
  /** Returns the cell with the values that some arguments have in one iteration. */
  static IntFunction<Cell> byIteration(String name, List<Node> arguments, Domain loop) {
    List<double[]> numbers =
        arguments.stream()
            .map(node -> node.isKnown() ? node.numbers(loop) : new double[0])
            .toList();
    return iteration -> {
      Node[] own = new Node[arguments.size()];
      // Adding zero turns −0 into 0.
      Arrays.setAll(
          own,
          k ->
              arguments.get(k).isKnown()
                  ? Node.constant(numbers.get(k)[iteration] + 0.0)
                  : arguments.get(k));
      return new Cell(name, List.of(own));
    };
  }

  @Override
  public String toString() {
    return arguments.stream()
        .map(node -> node.isConstant() ? Text.round(node.value, 15) : "…")
        .collect(Collectors.joining(", ", name + "(", ")"));
  }
}
