package isst.model.expression;

import static java.util.Objects.requireNonNull;

import isst.model.expression.Symbols.Definition;
import isst.model.graph.Domain;
import isst.model.graph.Node;
import isst.model.graph.Tables;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Expands recursive definitions. Their {@link Cell}s become the iterations of a loop, so that the
 * body is expanded once however long the recursion. Each cell is made once, and read from then on.
 */
final class Recurrences {
  /** Fewer new cells than this are written out one by one. */
  private static final int SHORT = 40;

  private final Expander expander;
  private final Map<Cell, Place> made = new HashMap<>();

  /** The loops whose bodies are being expanded. */
  private final Map<Domain, CellLoop> making = new HashMap<>();

  /** Where a cell's value is. */
  private sealed interface Place {}

  private record WrittenOut(Node value) implements Place {}

  /** A row of an array. That is null for the array that the reading loop is filling. */
  private record Row(@Nullable Node array, int row) implements Place {}

  Recurrences(Expander expander) {
    this.expander = expander;
  }

  /** Whether arguments name cells. Otherwise the recursion must be short enough to write out. */
  static boolean canTabulate(List<Node> arguments) {
    return arguments.stream().allMatch(node -> node.isKnown() || node.domain.isRoot());
  }

  /** Returns the value of a definition, whose arguments are the values of a scope. */
  Node read(String name, Scope scope) {
    Domain loop = Expander.loopOf(scope.values());
    BitSet active = scope.iterations().of(loop);
    IntFunction<Cell> cells = Cell.byIteration(name, scope.values(), loop);
    CellLoop reader = making.get(loop.outermost());
    Map<Cell, Integer> own = reader == null ? Map.of() : reader.rows;
    Predicate<Cell> isAtHand = cell -> own.containsKey(cell) || made.containsKey(cell);
    List<Cell> lacking = active.stream().mapToObj(cells).filter(isAtHand.negate()).toList();
    if (!lacking.isEmpty()) {
      make(name, lacking);
    }
    Place[] places = new Place[loop.size()];
    active.stream()
        .forEach(
            i -> {
              Cell cell = cells.apply(i);
              Integer row = own.get(cell);
              places[i] = row == null ? requireNonNull(made.get(cell)) : new Row(null, row);
            });
    if (reader != null) {
      int[] readers = loop.within(reader.loop);
      active.stream().forEach(i -> reader.noteRead(readers[i], cells.apply(i)));
    }
    if (loop.isRoot()) {
      return places[0] instanceof Row row
          ? new Tables(expander.graph).element(requireNonNull(row.array), row.row)
          : ((WrittenOut) places[0]).value;
    }
    return combine(
        loop, active, i -> sourceOf(places[i]), served -> readOneSource(loop, served, places));
  }

  private static Object sourceOf(Place place) {
    return place instanceof Row row ? Optional.ofNullable(row.array) : WrittenOut.class;
  }

  /** Splits some iterations by a key, and selects in each the node that was made for its part. */
  private Node combine(
      Domain loop, BitSet active, IntFunction<Object> key, Function<BitSet, Node> node) {
    Map<Object, BitSet> parts = new LinkedHashMap<>();
    active.stream()
        .forEach(i -> parts.computeIfAbsent(key.apply(i), unused -> new BitSet()).set(i));
    Node combined = null;
    for (BitSet part : parts.values()) {
      Node own = node.apply(part);
      combined = combined == null ? own : expander.graph.select(mask(loop, part), own, combined);
    }
    return requireNonNull(combined);
  }

  private Node mask(Domain loop, BitSet part) {
    return expander.graph.column(loop, i -> part.get(i) ? 1 : 0);
  }

  /** The iterations that are not served read the same as the first that is. */
  private Node readOneSource(Domain loop, BitSet served, Place[] places) {
    int first = served.nextSetBit(0);
    IntFunction<Place> place = i -> places[served.get(i) ? i : first];
    if (places[first] instanceof Row row) {
      int[] rows = IntStream.range(0, loop.size()).map(i -> ((Row) place.apply(i)).row).toArray();
      Tables tables = new Tables(expander.graph);
      Node.Indices where = new Node.Indices(loop, rows);
      return row.array == null ? tables.carried(where) : tables.read(row.array, where);
    }
    return varying(loop, i -> ((WrittenOut) place.apply(i)).value);
  }

  /** Returns the node that has, in each iteration, the value of a node outside loops. */
  private Node varying(Domain loop, IntFunction<Node> value) {
    Map<Node, Integer> choices = new LinkedHashMap<>();
    int[] chosen = new int[loop.size()];
    Arrays.setAll(chosen, i -> choices.computeIfAbsent(value.apply(i), unused -> choices.size()));
    boolean isShared = choices.size() == 1 && !value.apply(0).isConstant();
    return isShared
        ? value.apply(0)
        : expander.graph.gather(loop, List.copyOf(choices.keySet()), chosen);
  }

  /** Makes some cells. If a loop turns out to read a cell too early, it is made again. */
  private void make(String name, List<Cell> wanted) {
    Map<Cell, List<Cell>> hidden = new HashMap<>();
    boolean isDone = false;
    while (!isDone) {
      CellOrder order = new CellOrder(expander, name, made::containsKey, hidden);
      wanted.forEach(order::add);
      List<Cell> cells = order.cells();
      if (cells.size() < SHORT || areConstants(cells)) {
        cells.forEach(this::writeOut);
        return;
      }
      isDone = makeInLoop(new CellLoop(cells, order::wave, hidden));
    }
  }

  /** Constants are worked out at once, so that they can be indices. */
  private boolean areConstants(List<Cell> cells) {
    return expander.uses.areFixed(expander.uses.of(definitionOf(cells.get(0))))
        && cells.stream().flatMap(cell -> cell.arguments().stream()).allMatch(Node::isConstant);
  }

  private void writeOut(Cell cell) {
    Definition definition = definitionOf(cell);
    Node value = expander.visit(definition.body(), expander.scopeOf(definition, cell.arguments()));
    made.putIfAbsent(cell, new WrittenOut(value));
  }

  /** Returns whether the cells were in a valid order. If not, none is made. */
  private boolean makeInLoop(CellLoop cells) {
    Domain loop = cells.loop;
    making.put(loop, cells);
    Node term =
        combine(
            loop,
            Iterations.all(loop).of(loop),
            i -> cells.byRow.get(i).name(),
            part -> body(loop, cells.byRow, part));
    making.remove(loop);
    if (cells.isInOrder()) {
      Node array = new Tables(expander.graph).collect(term, loop);
      cells.rows.forEach((cell, row) -> made.putIfAbsent(cell, new Row(array, row)));
    }
    return cells.isInOrder();
  }

  /** Expands the body of one definition, for the iterations that make its cells. */
  private Node body(Domain loop, List<Cell> cells, BitSet part) {
    Cell first = cells.get(part.nextSetBit(0));
    List<Node> arguments =
        IntStream.range(0, first.arguments().size())
            .mapToObj(
                k -> varying(loop, i -> (part.get(i) ? cells.get(i) : first).arguments().get(k)))
            .toList();
    Definition definition = definitionOf(first);
    Iterations iterations = Iterations.all(loop).where(mask(loop, part), true);
    return expander.visit(definition.body(), new Scope(definition, arguments, iterations));
  }

  private Definition definitionOf(Cell cell) {
    return (Definition) requireNonNull(expander.symbols.find(cell.name()));
  }
}
