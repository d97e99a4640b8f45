package isst.model.graph;

import static java.util.Objects.requireNonNull;

import isst.model.prior.Law;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A directed acyclic graph of operations, with constant folding and common subexpression
 * elimination.
 *
 * <p>A node belongs to the innermost loop of any of its operands, so loop invariants are hoisted. A
 * <i>column</i> is a node with one constant for each iteration of a loop. Arithmetic on columns is
 * folded too.
 */
public final class Graph {
  /** The maximum number of distinct operations, including those of the gradients. */
  public static final int MAX_OPERATIONS = 1_000_000;

  /** The maximum total length of all columns of constants and tables of indices. */
  public static final int MAX_NUMBERS = 40_000_000;

  private final List<Node> nodes = new ArrayList<>();

  /** Maps an operation to its canonical node, or to the column of constants that it folds to. */
  private final Map<Node, Node> interned = new HashMap<>();

  private final Map<Node, DeclaredSlope> slopes = new HashMap<>();
  private final int inputs;
  private long numbers;

  /**
   * The derivative of a node with respect to {@code argument}, as given to {@link #declareSlope}.
   */
  record DeclaredSlope(Node argument, Node value) {}

  /** Creates a graph whose first nodes are its inputs. */
  public Graph(int inputs) {
    this.inputs = inputs;
    for (int row = 0; row < inputs; row++) {
      intern(new Node(Op.INPUT, new Node[0], row, Domain.ROOT, null));
    }
  }

  /** The number of inputs. */
  public int inputs() {
    return inputs;
  }

  /** Returns the node with the given id. */
  public Node node(int id) {
    return nodes.get(id);
  }

  /** Returns the graph's canonical copy of a node, and adds the node if it is new. */
  public Node intern(Node node) {
    if (node.id >= 0) {
      return node;
    }
    Node earlier = interned.putIfAbsent(node, node);
    if (earlier != null) {
      return earlier;
    }
    if (nodes.size() == MAX_OPERATIONS) {
      throw new TooLarge(MAX_OPERATIONS, "operations, with their gradients");
    }
    node.id = nodes.size();
    nodes.add(node);
    return node;
  }

  /** Returns the results and all nodes that they depend on, in dependency order, less constants. */
  public static List<Node> reachableFrom(List<Node> results) {
    List<Node> found = new ArrayList<>();
    BitSet seen = new BitSet();
    Deque<Node> open = new ArrayDeque<>(results);
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (!node.isConstant() && !seen.get(node.id)) {
        seen.set(node.id);
        found.add(node);
        open.addAll(Arrays.asList(node.operands));
        if (node.op == Op.CARRIED) {
          open.add(requireNonNull(node.domain.outermost().scan));
        }
      }
    }
    found.sort(Comparator.comparingInt(node -> node.id));
    return found;
  }

  /** Applies an operation of one operand. */
  public Node apply(Op op, Node a) {
    if (op == Op.LOG && a.op == Op.EXP) {
      // This keeps the logarithm of a value that would underflow, such as a simplex's element.
      return a.operands[0];
    }
    return a.isConstant() ? Node.constant(op.apply(a.value, 0, 0)) : create(op, a);
  }

  /** Applies an operation of two operands. */
  public Node apply(Op op, Node a, Node b) {
    if (a.isConstant() && b.isConstant()) {
      return Node.constant(op.apply(a.value, b.value, 0));
    }
    boolean zeroWins = op == Op.CHAIN || op == Op.PRODUCT_OR_ZERO;
    if (op.commutes() && rank(a) > rank(b)) {
      return apply(op, b, a);
    }
    boolean changesNothing =
        switch (op) {
          case ADD, SUBTRACT -> b.is(0);
          case MULTIPLY, CHAIN, PRODUCT_OR_ZERO, DIVIDE -> b.is(1);
          default -> false;
        };
    if (changesNothing) {
      return a;
    }
    if (zeroWins && b.isKnown() && (b.is(0) || isFiniteNonZero(b))) {
      return b.is(0) ? b : multiply(a, b);
    }
    return create(op, a, b);
  }

  /** Applies an operation of three operands. */
  public Node apply(Op op, Node a, Node b, Node c) {
    return a.isConstant() && b.isConstant() && c.isConstant()
        ? Node.constant(op.apply(a.value, b.value, c.value))
        : create(op, a, b, c);
  }

  /** The sort key of commutative operands: variables by id, then columns, then constants. */
  private static int rank(Node node) {
    return node.isConstant() ? Integer.MAX_VALUE : node.id + (node.isKnown() ? MAX_OPERATIONS : 0);
  }

  private static boolean isFiniteNonZero(Node known) {
    return Arrays.stream(known.numbers(known.domain)).allMatch(x -> x != 0 && Double.isFinite(x));
  }

  /** a + b. */
  public Node add(Node a, Node b) {
    return apply(Op.ADD, a, b);
  }

  /** a − b. */
  public Node subtract(Node a, Node b) {
    return apply(Op.SUBTRACT, a, b);
  }

  /** a × b. */
  public Node multiply(Node a, Node b) {
    return apply(Op.MULTIPLY, a, b);
  }

  /** a / b. */
  public Node divide(Node a, Node b) {
    return apply(Op.DIVIDE, a, b);
  }

  /** −a. */
  public Node negate(Node a) {
    return multiply(a, Node.constant(-1));
  }

  /** Returns {@code then} where the condition is not zero, and {@code otherwise} where it is. */
  public Node select(Node condition, Node then, Node otherwise) {
    if (condition.isKnown()) {
      double[] values = condition.numbers(condition.domain);
      long zeros = Arrays.stream(values).filter(value -> value == 0).count();
      if (zeros == 0 || zeros == values.length) {
        return zeros == 0 ? then : otherwise;
      }
    }
    return create(Op.SELECT, condition, then, otherwise);
  }

  /** Sums the variable terms in order, and then adds the folded total of the constant terms. */
  public Node sum(List<Node> terms) {
    Node constant = Node.constant(0);
    List<Node> varying = new ArrayList<>();
    for (Node term : terms) {
      if (term.isKnown()) {
        constant = add(constant, term);
      } else {
        varying.add(term);
      }
    }
    Node total =
        switch (varying.size()) {
          case 0 -> Node.constant(0);
          case 1 -> varying.get(0);
          case 2 -> add(varying.get(0), varying.get(1));
          default -> create(Op.SUM, varying.toArray(Node[]::new));
        };
    return add(total, constant);
  }

  /** Multiplies the factors as a balanced tree, so that each level of it can run as one loop. */
  public Node product(List<Node> factors) {
    if (factors.size() <= 1) {
      return factors.isEmpty() ? Node.constant(1) : factors.get(0);
    }
    int half = factors.size() / 2;
    return multiply(
        product(factors.subList(0, half)), product(factors.subList(half, factors.size())));
  }

  /** Returns a node with one constant for each iteration of a loop, or a constant outside loops. */
  public Node column(Domain loop, IntToDoubleFunction value) {
    if (loop.isRoot()) {
      return Node.constant(value.applyAsDouble(0));
    }
    reserve(loop);
    double[] values = new double[loop.size()];
    Arrays.setAll(values, value);
    return intern(new Node(Op.COLUMN, new Node[0], 0, loop, new Node.Numbers(values)));
  }

  /**
   * Returns a node whose value in iteration i of a loop is {@code choices[indices[i]]}. The choices
   * must lie outside all loops.
   */
  public Node gather(Domain loop, List<Node> choices, int[] indices) {
    if (choices.stream().allMatch(Node::isConstant)) {
      return column(loop, i -> choices.get(indices[i]).value);
    }
    reserve(loop);
    Node[] operands = choices.stream().map(this::intern).toArray(Node[]::new);
    return intern(new Node(Op.GATHER, operands, 0, loop, new Node.Indices(loop, indices)));
  }

  /** Sums a term over the iterations of {@code loop}, once for each iteration of {@code outer}. */
  public Node reduce(Node term, Domain loop, Domain outer) {
    if (!term.isKnown()) {
      return intern(new Node(Op.REDUCE, new Node[] {term}, 0, outer, new Node.Over(loop)));
    }
    double[] terms = term.numbers(loop);
    return column(
        outer,
        i ->
            Arrays.stream(terms, loop.first(outer, i), loop.first(outer, i + 1))
                .reduce(0, Double::sum));
  }

  /** Returns a random number that is drawn afresh in each iteration of a loop. */
  public Node random(Law law, List<Node> parameters, Domain loop) {
    Node[] operands = parameters.stream().map(this::intern).toArray(Node[]::new);
    return intern(new Node(Op.RANDOM, operands, 0, loop, new Node.Source(law)));
  }

  /**
   * Declares the derivative of a node that depends on the inputs only through {@code argument}.
   * {@link Gradient} then skips the nodes between the two, which is faster and more accurate.
   */
  public void declareSlope(Node value, Node argument, Node slope) {
    if (!value.isKnown() && value.id > argument.id) {
      slopes.putIfAbsent(value, new DeclaredSlope(argument, slope));
    }
  }

  @Nullable DeclaredSlope slopeOf(Node node) {
    return slopes.get(node);
  }

  void reserve(Domain loop) {
    numbers += loop.size();
    if (numbers > MAX_NUMBERS) {
      throw new TooLarge(MAX_NUMBERS, "indices and values of data in their sums");
    }
  }

  private Node create(Op op, Node... operands) {
    Domain domain = Domain.ROOT;
    boolean folds = true;
    for (int i = 0; i < operands.length; i++) {
      operands[i] = intern(operands[i]);
      domain = domain.innermost(operands[i].domain);
      folds &= operands[i].isKnown();
    }
    Node node = new Node(op, operands, 0, domain, null);
    if (folds && !interned.containsKey(node)) {
      interned.put(node, fold(node));
    }
    return intern(node);
  }

  private Node fold(Node node) {
    double[][] in =
        Arrays.stream(node.operands).map(x -> x.numbers(node.domain)).toArray(double[][]::new);
    return column(
        node.domain, i -> node.op.apply(in[0][i], in[in.length / 2][i], in[in.length - 1][i]));
  }
}
