package isst.model.compiler;

import isst.model.compiler.NodeGrouping.Criterion;
import isst.model.compiler.NodeGrouping.Group;
import isst.model.graph.Node;
import isst.model.graph.Op;
import java.util.List;
import java.util.function.Function;

/** The compiled steps that evaluate chosen nodes of a graph for every lane. Immutable. */
final class Plan {
  /**
   * A formula with more node groups than this, or more kernel shapes than {@link #MAX_SHAPES}, is
   * too irregular to fuse. Each of its operations then runs as a separate kernel.
   */
  private static final int MAX_GROUPS = 2000;

  private static final int MAX_SHAPES = 80;

  private final List<Step> steps;
  private final int[] bufferRows;

  private Plan(Assembler assembled) {
    steps = List.copyOf(assembled.steps);
    bufferRows = assembled.bufferRows();
  }

  /**
   * Compiles the steps that write each list of output nodes to its own array, a node per row.
   *
   * @param nodes all that the outputs depend on, in dependency order
   * @param chain the operation that does the chain rule's products
   */
  static Plan of(List<Node> nodes, List<List<Node>> outputs, Op chain) {
    List<Group> groups = NodeGrouping.of(nodes, Criterion.SAME_FORM);
    if (groups.size() <= MAX_GROUPS) {
      Assembler fused = assemble(groups, outputs, chain, Fusion::stages);
      if (fused.shapes.size() <= MAX_SHAPES) {
        return new Plan(fused);
      }
    }
    return new Plan(
        assemble(
            NodeGrouping.of(nodes, Criterion.SAME_LEVEL),
            outputs,
            chain,
            block -> block.operations.stream().map(List::of).toList()));
  }

  private static Assembler assemble(
      List<Group> groups,
      List<List<Node>> outputs,
      Op chain,
      Function<Block, List<List<ArrayOp>>> stages) {
    Assembler assembler = new Assembler(1 + outputs.size());
    Vectoriser.blocks(groups, outputs, chain)
        .forEach(block -> assembler.add(block, stages.apply(block)));
    return assembler;
  }

  /** Returns a new workspace, for use by one thread. This needs the vector module. */
  Workspace newWorkspace() {
    return new Workspace(steps, bufferRows);
  }
}
