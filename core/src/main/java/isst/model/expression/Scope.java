package isst.model.expression;

import isst.input.InputException;
import isst.input.Text;
import isst.model.expression.Symbols.Definition;
import isst.model.graph.Domain;
import isst.model.graph.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;

/**
 * The formula that is being expanded, with its local names and their values: first its arguments,
 * then the indices of the enclosing sums.
 */
record Scope(Formula formula, List<String> names, List<Node> values, Iterations iterations) {
  Scope(Definition definition, List<Node> arguments, Iterations iterations) {
    this(definition.formula(), definition.arguments(), arguments, iterations);
  }

  Scope with(String name, Node value) {
    return new Scope(formula, append(names, name), append(values, value), iterations);
  }

  Scope during(Iterations others) {
    return new Scope(formula, names, values, others);
  }

  private static <T> List<T> append(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list.size() + 1);
    longer.addAll(list);
    longer.add(last);
    return longer;
  }

  /** Returns the innermost loop whose index a subexpression can depend on. */
  Domain loopOf(Syntax syntax) {
    int local = syntax.form() == Syntax.Form.NAME ? names.lastIndexOf(syntax.text()) : -1;
    Domain loop = local < 0 ? Domain.ROOT : values.get(local).domain;
    for (Syntax operand : syntax.operands()) {
      loop = loop.innermost(loopOf(operand));
    }
    return loop;
  }

  /** Throws if a compile-time value is faulty in any active iteration. */
  void refuse(Node node, DoublePredicate faulty, Syntax syntax, DoubleFunction<String> reason) {
    if (node.isConstant()) {
      if (faulty.test(node.value)) {
        throw error(syntax, reason.apply(node.value));
      }
      return;
    }
    double[] numbers = node.numbers(node.domain);
    for (int i = 0; i < numbers.length; i++) {
      if (faulty.test(numbers[i]) && iterations.of(node.domain).get(i)) {
        throw error(syntax, reason.apply(numbers[i]), iterations.firstWithin(node.domain, i));
      }
    }
  }

  InputException error(Syntax syntax, String reason) {
    return error(syntax, reason, iterations.firstWithin(Domain.ROOT, 0));
  }

  private InputException error(Syntax syntax, String reason, int iteration) {
    StringJoiner bound = new StringJoiner(", ", " Here ", ".").setEmptyValue("");
    for (int i = 0; i < names.size(); i++) {
      Node value = values.get(i);
      if (value.isKnown() && value.domain.encloses(iterations.loop)) {
        bound.add(names.get(i) + " = " + Text.round(value.numbers(iterations.loop)[iteration], 15));
      }
    }
    return formula.error(syntax.offset(), reason + bound);
  }
}
