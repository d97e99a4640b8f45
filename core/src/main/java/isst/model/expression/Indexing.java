package isst.model.expression;

import static java.util.Objects.requireNonNull;

import isst.input.Text;
import isst.model.expression.Symbols.Matrix;
import isst.model.expression.Symbols.Symbol;
import isst.model.expression.Symbols.Variable;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;

/** Expands the elements of arrays, whose indices may vary in a loop or with integer coordinates. */
final class Indexing {
  /** How far an index may be from an integer, to allow for rounding in a product like 0.1 * 30. */
  private static final double ROUNDING = 1e-9;

  private static final double MAX_INDEX = 1e15;

  private final Expander expander;

  /** An index in the form offset + stride × choice, where only the choice is unknown. */
  private record Split(Node offset, double stride, Node choice) {}

  Indexing(Expander expander) {
    this.expander = expander;
  }

  Node element(Syntax syntax, Scope scope) {
    String name = syntax.text();
    Symbol symbol = requireNonNull(expander.symbols.find(name));
    if (symbol instanceof Matrix matrix) {
      return element(matrix, syntax, scope);
    }
    Variable array = (Variable) symbol;
    Node index = index(syntax, 0, array.length(), scope);
    Node value = at(name, array, index, scope);
    expander.faults.trace(value, name, index);
    return value;
  }

  private Node element(Matrix matrix, Syntax syntax, Scope scope) {
    Graph graph = expander.graph;
    Node row = index(syntax, 0, matrix.rows(), scope);
    Node column = index(syntax, 1, matrix.width(), scope);
    Node place = graph.add(graph.multiply(row, Node.constant(matrix.width())), column);
    Node value = at(syntax.text(), matrix.flat(), place, scope);
    if (column.isConstant()) {
      expander.faults.trace(value, matrix.columns().get((int) Math.round(column.value)), row);
    }
    // A column that is out of range would otherwise read another row.
    return column.isKnown()
        ? value
        : graph.select(isInRange(column, matrix.width()), value, Node.constant(Double.NaN));
  }

  /** Expands one of an element's indices, and refuses it if it can be out of range. */
  private Node index(Syntax element, int which, int length, Scope scope) {
    Syntax syntax = element.operand(which);
    boolean isElement = syntax.form() == Syntax.Form.ELEMENT;
    Syntax read =
        isElement
            ? new Syntax(
                syntax.form(),
                expander.symbols.asIndex(syntax.text()),
                syntax.offset(),
                syntax.operands())
            : syntax;
    Node index = wholeNumber(read, scope, "an index");
    List<Node> extremes = List.of(index);
    if (!index.isKnown()) {
      Split split = split(index);
      Spans.Span span = expander.spans.of(split.choice);
      // Only the span of a plain coordinate is exact, and a condition may keep it in range.
      boolean isExact = expander.spans.isDeclared(split.choice) && !expander.isGuarded();
      extremes =
          DoubleStream.of(span.low(), span.high())
              .filter(end -> isExact && Double.isFinite(end))
              .mapToObj(end -> given(split, end))
              .toList();
    }
    String form =
        index.isKnown()
            ? "%s has indices 0 to %s, not %s."
            : "%s has indices 0 to %s, but this one can be %s.";
    String hint =
        isElement && read.equals(syntax) && expander.symbols.column(syntax.text()).isPresent()
            ? " For codes that do not count from 0, write level(%s[i]).".formatted(syntax.text())
            : "";
    for (Node extreme : extremes) {
      scope.refuse(
          extreme,
          i -> Math.round(i) < 0 || Math.round(i) >= length,
          syntax,
          i ->
              form.formatted(Text.quote(Symbols.shown(element.text())), length - 1, Math.round(i))
                  + hint);
    }
    return index;
  }

  /** Expands an index or a loop's bound, and checks that it is an integer up to rounding. */
  Node wholeNumber(Syntax syntax, Scope scope, String role) {
    Node node = expander.visit(syntax, scope);
    if (!node.isKnown()) {
      if (!expander.spans.of(node).isWhole()) {
        throw scope.error(
            syntax,
            role
                + " cannot depend on the coordinates unless it stays whole. It may use integer coordinates with +, -, *, %, min, max and abs, and others only through comparisons or floor.");
      }
      return node;
    }
    scope.refuse(
        node,
        x -> Math.abs(x) > MAX_INDEX || Math.abs(x - Math.rint(x)) > ROUNDING,
        syntax,
        x ->
            Math.abs(x) > MAX_INDEX
                ? role + " of " + x + " is too large."
                : role + " must be a whole number, not " + x + ".");
    return node;
  }

  private Node at(String name, Variable array, Node index, Scope scope) {
    if (index.isConstant()) {
      return array.element().apply((int) Math.round(index.value));
    }
    return expander.cached(
        new Expander.Use(name, List.of(index), scope.iterations()),
        () ->
            index.isKnown()
                ? gather(array, index, scope.iterations().of(index.domain))
                : choose(array, split(index), scope.iterations()));
  }

  /**
   * Reads an array at an index that varies in a loop. Inactive iterations may have invalid indices,
   * so they read the same element as the first active iteration.
   */
  private Node gather(Variable array, Node index, BitSet active) {
    double[] wanted = index.numbers(index.domain);
    int first = active.nextSetBit(0);
    int[] elements = new int[wanted.length];
    Arrays.setAll(elements, i -> (int) Math.round(wanted[active.get(i) ? i : first]));
    if (array.isFixed()) {
      return expander.graph.column(index.domain, i -> array.element().apply(elements[i]).value);
    }
    BitSet distinct = new BitSet();
    Arrays.stream(elements).forEach(distinct::set);
    int[] used = distinct.stream().toArray();
    Arrays.setAll(elements, i -> Arrays.binarySearch(used, elements[i]));
    return expander.graph.gather(
        index.domain, Arrays.stream(used).mapToObj(array.element()).toList(), elements);
  }

  private Split split(Node index) {
    Graph graph = expander.graph;
    boolean isLinear = index.op == Op.ADD || index.op == Op.SUBTRACT || index.op == Op.MULTIPLY;
    if (isLinear && !expander.spans.isDeclared(index)) {
      Node a = index.operands[0];
      Node b = index.operands[1];
      if (index.op == Op.MULTIPLY ? b.isConstant() : b.isKnown()) {
        Split inner = split(a);
        double stride = index.op == Op.MULTIPLY ? inner.stride * b.value : inner.stride;
        if (stride != 0 && expander.spans.of(inner.choice).isWhole()) {
          return new Split(graph.apply(index.op, inner.offset, b), stride, inner.choice);
        }
      } else if (index.op == Op.SUBTRACT && a.isKnown()) {
        Split inner = split(b);
        return new Split(graph.subtract(a, inner.offset), -inner.stride, inner.choice);
      }
    }
    return new Split(Node.constant(0), 1, index);
  }

  /** Returns the index at one value of the choice. */
  private Node given(Split split, double choice) {
    return expander.graph.add(split.offset, Node.constant(split.stride * choice));
  }

  /** Reads the array for every choice that can be in range, and selects one. Others give NaN. */
  private Node choose(Variable array, Split split, Iterations iterations) {
    Spans.Span span = expander.spans.of(split.choice);
    Spans.Span offsets = expander.spans.of(split.offset);
    double from = -offsets.high() / split.stride;
    double to = (array.length() - 1 - offsets.low()) / split.stride;
    // One choice past each end stands for all those that are out of range.
    double low = Math.max(span.low(), Math.ceil(Math.min(from, to)) - 1);
    double high = Math.min(span.high(), Math.floor(Math.max(from, to)) + 1);
    return select(
        split.choice, low, high, choice -> ifInRange(array, given(split, choice), iterations));
  }

  /** Selects among the choices from low to high by halving, which keeps the graph shallow. */
  private Node select(Node choice, double low, double high, DoubleFunction<Node> value) {
    if (low >= high) {
      return value.apply(low);
    }
    double middle = Math.floor((low + high) / 2);
    return expander.graph.select(
        expander.graph.apply(Op.LESS, choice, Node.constant(middle + 0.5)),
        select(choice, low, middle, value),
        select(choice, middle + 1, high, value));
  }

  private Node isInRange(Node index, int length) {
    Graph graph = expander.graph;
    return graph.multiply(
        graph.apply(Op.LESS, Node.constant(-0.5), index),
        graph.apply(Op.LESS, index, Node.constant(length - 0.5)));
  }

  private Node ifInRange(Variable array, Node index, Iterations iterations) {
    Graph graph = expander.graph;
    Node undefined = Node.constant(Double.NaN);
    Node isInRange = isInRange(index, array.length());
    if (index.isConstant()) {
      return isInRange.is(0) ? undefined : array.element().apply((int) Math.round(index.value));
    }
    Iterations valid = iterations.where(isInRange, true);
    return valid.isEmpty()
        ? undefined
        : graph.select(isInRange, gather(array, index, valid.of(index.domain)), undefined);
  }
}
