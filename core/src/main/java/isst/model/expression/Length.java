package isst.model.expression;

import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The length of an array.
 *
 * @param labels one for each element if the length is levels(g) or cols(X), and otherwise none
 */
public record Length(int count, List<String> labels) {
  static Length of(Formula formula, int most, Symbols symbols) {
    Definition definition = Definition.of(formula);
    Node value =
        Unrolling.build(
            Unrolling.SHORT, sums -> new Expander(new Graph(1), symbols, sums).expand(definition));
    double count = Math.rint(value.value);
    if (!value.isConstant()
        || !(Math.abs(value.value - count) < 1e-9 && count >= 1 && count <= most)) {
      throw formula.error(
          0,
          "a length must be a whole number from 1 to %s, not %s."
              .formatted(most, Text.round(value.value, 15)));
    }
    Syntax body = definition.body();
    boolean counts =
        List.of("levels", "cols").contains(body.text())
            && TableFunctions.rewrite(body, formula, symbols).isPresent();
    return new Length((int) count, counts ? symbols.labelsOf(body.operand(0).text()) : List.of());
  }

  /** Returns the labels by the names of an array's columns. */
  Map<String, String> byColumn(String array) {
    return IntStream.range(0, labels.size())
        .boxed()
        .collect(Collectors.toMap(k -> array + "_" + k, labels::get));
  }
}
