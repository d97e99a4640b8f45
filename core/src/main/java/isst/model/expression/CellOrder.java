package isst.model.expression;

import static java.util.Objects.requireNonNull;

import isst.input.InputException;
import isst.model.expression.Symbols.Definition;
import isst.model.graph.Domain;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Finds the cells on which some cells of a recurrence depend, and puts them in waves. It follows
 * only the indices and the conditions on them, so it adds next to nothing to the graph. It can miss
 * a dependency, which {@link Recurrences} then finds and hands back.
 */
final class CellOrder {
  /** A recursion whose index has fallen this far below zero will not come to an end. */
  private static final double RUNAWAY = -1_000;

  /** The visits that each cell may add to those that a model is allowed. */
  private static final int VISITS_PER_CELL = 300;

  /** The wave of a cell whose dependencies are still being followed. */
  private static final int OPEN = -1;

  private final Expander expander;

  /** The definitions that use one another. */
  private final Set<String> group;

  private final Predicate<Cell> isMade;

  /** The cells that some cells are known to need, besides those that their syntax shows. */
  private final Map<Cell, List<Cell>> hidden;

  /** Stands for an argument that depends on the coordinates, and was not worth expanding. */
  private final Node unknown;

  private final Map<Cell, Integer> waves = new HashMap<>();
  private final List<Cell> finished = new ArrayList<>();

  /** By syntax: whether it uses the group, and whether it is fixed by its local names. */
  private final IdentityHashMap<Syntax, Boolean> recurs = new IdentityHashMap<>();

  private final IdentityHashMap<Syntax, Boolean> fixed = new IdentityHashMap<>();

  private record Visit(Cell cell, List<Cell> needs, Iterator<Cell> unvisited) {}

  CellOrder(Expander expander, String name, Predicate<Cell> isMade, Map<Cell, List<Cell>> hidden) {
    this.expander = expander;
    this.hidden = hidden;
    this.isMade = isMade;
    unknown = expander.graph.apply(Op.GAP, expander.graph.node(0), Node.constant(Double.NaN));
    group =
        expander.uses.of(definition(name)).stream()
            .filter(
                other ->
                    expander.symbols.find(other) instanceof Definition used
                        && expander.uses.of(used).contains(name))
            .collect(Collectors.toSet());
  }

  private Definition definition(String name) {
    return (Definition) requireNonNull(expander.symbols.find(name));
  }

  /** Adds a cell and all that it needs, unless they are made. It needs no deep stack. */
  void add(Cell wanted) {
    Deque<Visit> path = new ArrayDeque<>();
    open(wanted, path);
    while (!path.isEmpty()) {
      Visit visit = path.element();
      if (visit.unvisited.hasNext()) {
        open(visit.unvisited.next(), path);
      } else {
        path.pop();
        waves.put(visit.cell, 1 + visit.needs.stream().mapToInt(this::wave).max().orElse(0));
        finished.add(visit.cell);
      }
    }
  }

  private void open(Cell cell, Deque<Visit> path) {
    if (wave(cell) == OPEN) {
      throw error(cell, "depends on itself. A definition may use itself only at another index.");
    } else if (wave(cell) > 0 || isMade.test(cell)) {
      return;
    } else if (path.size() > -RUNAWAY && hasRunAway(cell, path.element().cell)) {
      throw error(
          cell, "is reached, so the recursion has no end. Give it one, as in if(t > 0, …, 0).");
    } else if (waves.size() == FormulaLimits.CELLS) {
      throw error(
          cell,
          "is reached after %s values, which is the most that a recursion may have."
              .formatted(FormulaLimits.CELLS));
    }
    waves.put(cell, OPEN);
    expander.allowVisits(VISITS_PER_CELL);
    List<Cell> needs = new ArrayList<>(hidden.getOrDefault(cell, List.of()));
    Definition definition = definition(cell.name());
    follow(definition.body(), expander.scopeOf(definition, cell.arguments()), needs);
    path.push(new Visit(cell, needs, needs.iterator()));
  }

  private static boolean hasRunAway(Cell cell, Cell caller) {
    return cell.arguments().stream()
        .anyMatch(
            node ->
                node.isConstant() && node.value < RUNAWAY && !caller.arguments().contains(node));
  }

  private InputException error(Cell cell, String reason) {
    Definition definition = definition(cell.name());
    return definition.formula().error(definition.body().offset(), cell + " " + reason);
  }

  /** Returns a cell's wave, counted from 1. It is 0 for a cell that was made before. */
  int wave(Cell cell) {
    return waves.getOrDefault(cell, 0);
  }

  /** Returns the cells to make, wave by wave. */
  List<Cell> cells() {
    return finished.stream().sorted(Comparator.comparingInt(this::wave)).toList();
  }

  private boolean recurs(Syntax syntax, Scope scope) {
    return recurs.computeIfAbsent(
        syntax, own -> !Collections.disjoint(group, expander.uses.of(own, scope.names())));
  }

  /** Collects the cells that some syntax reads. */
  private void follow(Syntax syntax, Scope scope, List<Cell> needs) {
    if (!recurs(syntax, scope)) {
      return;
    }
    boolean isCall = syntax.form() == Syntax.Form.CALL;
    if (syntax.isLoop()) {
      followLoop(syntax, scope, needs);
      return;
    } else if (isCall && syntax.text().equals("if")) {
      Node condition = valueOf(syntax.operand(0), scope);
      if (condition.isConstant()) {
        follow(syntax.operand(condition.is(0) ? 2 : 1), scope, needs);
        return;
      }
    }
    syntax.operands().forEach(operand -> follow(operand, scope, needs));
    if (isCall && group.contains(syntax.text())) {
      List<Node> arguments = syntax.operands().stream().map(each -> valueOf(each, scope)).toList();
      if (!expander.names.isRecursive(syntax.text())) {
        Definition helper = definition(syntax.text());
        follow(helper.body(), expander.scopeOf(helper, arguments), needs);
      } else if (!arguments.contains(unknown)) {
        needs.add(Cell.byIteration(syntax.text(), arguments, Domain.ROOT).apply(0));
      }
    }
  }

  private void followLoop(Syntax loop, Scope scope, List<Cell> needs) {
    if (recurs(loop.operand(1), scope)
        || recurs(loop.operand(2), scope)
        || scope.values().contains(unknown)) {
      return;
    }
    Loops.Range range = expander.loops.rangeOf(loop, scope);
    double first = range.first().value;
    double last = range.last().value;
    if (last - first < FormulaLimits.TERMS) {
      for (long k = Math.round(first); k <= last; k++) {
        follow(
            loop.operand(3), scope.with(loop.operand(0).text(), Node.constant((double) k)), needs);
      }
    }
  }

  /** Returns a constant, a value that is the same in every cell, or {@link #unknown}. */
  private Node valueOf(Syntax syntax, Scope scope) {
    if (recurs(syntax, scope)) {
      return unknown;
    } else if (syntax.form() == Syntax.Form.NAME || !syntax.mentions(scope.names())) {
      return expander.visit(syntax, scope);
    }
    boolean isFixed =
        fixed.computeIfAbsent(
            syntax, own -> expander.uses.areFixed(expander.uses.of(own, scope.names())));
    Node value = isFixed ? expander.visit(syntax, scope) : unknown;
    return value.isConstant() ? value : unknown;
  }
}
