package isst.model.compiler;

import isst.model.compiler.NodeGrouping.Criterion;
import isst.model.compiler.NodeGrouping.Group;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import java.util.List;
import java.util.function.Function;

/** The compiled steps that evaluate chosen nodes of a graph for every lane. Immutable. */
public final class Program {
  /**
   * A formula with more node groups than this, or more kernel shapes than {@link #MAX_SHAPES}, is
   * too irregular to fuse. Each of its operations then runs as a separate kernel.
   */
  private static final int MAX_GROUPS = 2000;

  private static final int MAX_SHAPES = 80;

  private final List<Step> steps;
  private final int[] bufferRows;

  private Program(Assembler assembled) {
    steps = List.copyOf(assembled.steps);
    bufferRows = assembled.bufferRows();
  }

  /** Compiles a program that writes each list of output nodes to its own array, a node per row. */
  public static Program of(List<List<Node>> outputs) {
    List<Node> nodes = Graph.reachableFrom(outputs.stream().flatMap(List::stream).toList());
    List<Group> groups = NodeGrouping.of(nodes, Criterion.SAME_FORM);
    if (groups.size() <= MAX_GROUPS) {
      Assembler fused = assemble(groups, outputs, Fusion::stages);
      if (fused.shapes.size() <= MAX_SHAPES) {
        return new Program(fused);
      }
    }
    return new Program(
        assemble(
            NodeGrouping.of(nodes, Criterion.SAME_LEVEL),
            outputs,
            block -> block.operations.stream().map(List::of).toList()));
  }

  private static Assembler assemble(
      List<Group> groups, List<List<Node>> outputs, Function<Block, List<List<ArrayOp>>> stages) {
    Assembler assembler = new Assembler(1 + outputs.size());
    Vectoriser.blocks(groups, outputs).forEach(block -> assembler.add(block, stages.apply(block)));
    return assembler;
  }

  /** Returns a new machine, for use by one thread. This needs the vector module. */
  public Machine newMachine() {
    return new Machine(steps, bufferRows);
  }
}
