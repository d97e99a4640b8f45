package isst.model.compiler;

import static java.util.Objects.requireNonNull;

import isst.model.compiler.ArrayOp.Accumulating;
import isst.model.compiler.Operand.RowRef;
import isst.model.compiler.Operand.Rows;
import isst.model.graph.Domain;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Turns a loop, with its inner loops and its derivatives, into one block. The block runs one tile
 * of iterations at a time, so its arrays fit in the cache however long the sum.
 */
final class LoopVectoriser {
  /**
   * The target number of iterations in a tile. Tiles end only between iterations of the outermost
   * loop, so inner loops can make a tile longer. A recurrence has no more than one wave in a tile.
   */
  private static final int TILE = 128;

  private final Domain outermost;

  /** The outermost loop's first iteration in each tile, followed by that loop's size. */
  private final int[] cuts;

  private final Block block;

  /** The array that the loop fills and reads, if it is a recurrence. */
  private final Optional<ArrayOp> scan;

  private final Function<Node, RowRef> outside;
  private final Map<Node, ArrayOp> arrays = new HashMap<>();
  private final Map<Node, ArrayOp> sinesByAngle = new HashMap<>();
  private final Map<Domain, int[]> tiles = new HashMap<>();
  private final Map<List<Domain>, Rows> outerRows = new HashMap<>();

  /** The tables of rows, by their contents. Each starts at 0, so that shifted ones are shared. */
  private final Map<IntBuffer, int[]> tables = new HashMap<>();

  private LoopVectoriser(List<Node> nodes, Function<Node, RowRef> outside, Op chain) {
    this.outside = outside;
    List<Domain> loops =
        nodes.stream().map(Node::loop).filter(d -> !d.isRoot()).distinct().toList();
    outermost = loops.get(0).outermost();
    IntStream.Builder starts = IntStream.builder().add(0);
    int start = 0;
    for (int end = 1; end <= outermost.size(); end++) {
      if (end == outermost.size()
          || outermost.startsWave(end)
          || maxIterations(loops, start, end) >= TILE) {
        starts.add(end);
        start = end;
      }
    }
    cuts = starts.build().toArray();
    block = new Block(cuts.length - 1, outermost.isBackward(), chain);
    boolean isScan = nodes.stream().anyMatch(node -> node.op == Op.SCAN);
    scan = isScan ? Optional.of(block.newSharedArray(outermost.size())) : Optional.empty();
  }

  /**
   * Returns the block that computes a loop's nodes, which are given in dependency order.
   *
   * @param outside gives the row of a node that is computed outside the loop
   * @param results receives each sum and array that the loop computes, with its first row
   */
  static Block block(
      List<Node> nodes,
      Function<Node, RowRef> outside,
      BiConsumer<Node, RowRef> results,
      Op chain) {
    LoopVectoriser loop = new LoopVectoriser(nodes, outside, chain);
    for (Node node : nodes) {
      if (node.op == Op.ELEMENT) {
        results.accept(node, new RowRef(loop.arrayOf(node.operands[0]), (int) node.value));
      } else if (node.op != Op.COLUMN) {
        ArrayOp array = loop.arrayOf(node);
        if (node.domain.isRoot()) {
          results.accept(node, new RowRef(array, 0));
        }
      }
    }
    return loop.block;
  }

  private int maxIterations(List<Domain> loops, int start, int end) {
    int most = 0;
    for (Domain loop : loops) {
      most = Math.max(most, loop.first(outermost, end) - loop.first(outermost, start));
    }
    return most;
  }

  private ArrayOp arrayOf(Node node) {
    ArrayOp array = arrays.get(node);
    if (array == null) {
      array = compute(node);
      arrays.put(node, array);
    }
    return array;
  }

  private ArrayOp compute(Node node) {
    int[] extent = tilesOf(node.loop());
    return switch (node.op) {
      case COLUMN -> block.apply(Op.GATHER, List.of(operand(node, node.domain)), extent);
      case GATHER -> {
        List<RowRef> choices = Arrays.stream(node.operands).map(outside).toList();
        List<RowRef> chosen = IntStream.of(node.indices()).mapToObj(choices::get).toList();
        yield block.apply(Op.GATHER, List.of(shared(Operand.listing(chosen))), extent);
      }
      case READ -> rowsOf(outside.apply(node.operands[0]).source(), node);
      case CARRIED -> rowsOf(scan.orElseThrow(), node);
      case SCAN -> addTo(scan.orElseThrow(), node);
      case SCATTER -> scatter(node);
      case REDUCE -> reduce(node);
      case SIN, COS ->
          sinesByAngle
              .computeIfAbsent(node.operands[0], x -> block.apply(Op.SIN, operands(node), extent))
              .results()
              .get(node.op == Op.SIN ? 0 : 1);
      default -> block.apply(node.op, operands(node), extent);
    };
  }

  private ArrayOp rowsOf(ArrayOp array, Node reader) {
    Operand rows = rows(reader.indices()).apply(array);
    return block.apply(Op.GATHER, List.of(rows), tilesOf(reader.domain));
  }

  private ArrayOp addTo(ArrayOp array, Node node) {
    for (int k = 0; k < node.operands.length; k++) {
      int[] targets = node.targets().get(k).indices();
      BitSet reached = new BitSet();
      IntStream.of(targets).forEach(reached::set);
      write(node, k, 0, new ArrayOp.Adding(rows(targets).apply(array), array, reached));
    }
    return array;
  }

  private ArrayOp scatter(Node node) {
    int[] targets = node.targets().get(0).indices();
    int rows = (int) node.value;
    boolean isOneToOne =
        node.operands.length == 1
            && targets.length == rows
            && IntStream.of(targets).distinct().count() == rows;
    return isOneToOne
        ? write(node, 0, rows, new ArrayOp.Placed(rows(targets)))
        : addTo(block.newSharedArray(rows), node);
  }

  /** Adds the operation that writes one operand of a scan or a scatter. */
  private ArrayOp write(Node node, int k, int rows, ArrayOp.Role how) {
    Domain loop = node.targets().get(k).loop();
    List<Operand> term = List.of(operand(node.operands[k], loop));
    return block.add(new ArrayOp(Op.GATHER, term, tilesOf(loop), rows, how));
  }

  private ArrayOp reduce(Node node) {
    boolean isInner = !node.domain.isRoot();
    int rows = isInner ? ArrayOp.longest(tilesOf(node.domain)) : 1;
    Rows targets = isInner ? outerRows(node.loop(), node.domain) : array -> new RowRef(array, 0);
    Accumulating sum = new Accumulating(targets, isInner, 0);
    return block.add(new ArrayOp(Op.GATHER, operands(node), tilesOf(node.loop()), rows, sum));
  }

  private List<Operand> operands(Node node) {
    return Arrays.stream(node.operands).map(operand -> operand(operand, node.loop())).toList();
  }

  private Operand operand(Node node, Domain reader) {
    if (node.isConstant()) {
      return new Operand.Constant(node.value);
    } else if (node.domain.isRoot()) {
      return outside.apply(node);
    } else if (!node.domain.equals(reader)) {
      return outerRows(reader, node.domain).apply(arrayOf(node));
    }
    return node.isKnown()
        ? new Operand.ConstantColumn(node.numbers(reader))
        : new Operand.Slice(requireNonNull(arrays.get(node)), 0);
  }

  private Rows rows(int[] indices) {
    int[] shifted = IntStream.of(indices).map(row -> row - indices[0]).toArray();
    int[] table = tables.computeIfAbsent(IntBuffer.wrap(shifted), IntBuffer::array);
    return array -> new Operand.Indexed(array, table, indices[0]);
  }

  private Operand shared(Operand operand) {
    return operand instanceof Operand.Indexed indexed
        ? rows(indexed.rows()).apply(indexed.source())
        : operand;
  }

  private int[] tilesOf(Domain loop) {
    return tiles.computeIfAbsent(
        loop, unused -> IntStream.of(cuts).map(cut -> loop.first(outermost, cut)).toArray());
  }

  /**
   * For each iteration of an inner loop, returns the enclosing iteration of an outer loop, counted
   * from the start of the tile.
   */
  private Rows outerRows(Domain inner, Domain outer) {
    return outerRows.computeIfAbsent(
        List.of(inner, outer),
        unused -> {
          int[] rows = inner.within(outer);
          int[] innerTiles = tilesOf(inner);
          int[] outerTiles = tilesOf(outer);
          for (int tile = 0; tile < block.tiles; tile++) {
            for (int i = innerTiles[tile]; i < innerTiles[tile + 1]; i++) {
              rows[i] -= outerTiles[tile];
            }
          }
          int[] ends =
              IntStream.of(inner.within(outer)).map(i -> inner.first(outer, i + 1)).toArray();
          return array -> new Operand.Outer(array, rows, ends);
        });
  }
}
