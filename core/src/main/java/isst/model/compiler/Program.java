package isst.model.compiler;

import isst.model.compiler.Grouping.Group;
import isst.model.compiler.Grouping.Rule;
import isst.model.graph.Graph;
import isst.model.graph.Node;
import java.util.List;
import java.util.function.Function;

/** The steps that compute some nodes of a graph across lanes. Immutable. */
public final class Program {
  /** Formulas that repeat themselves too little for these limits run one operation to a kernel. */
  private static final int MOST_GROUPS = 2000;

  private static final int MOST_SHAPES = 80;

  private final List<Step> steps;
  private final int[] bufferRows;

  private Program(Assembler assembled) {
    steps = List.copyOf(assembled.steps);
    bufferRows = assembled.bufferRows();
  }

  /** Compiles groups of nodes, each of which is written to the rows of an array of its own. */
  public static Program of(List<List<Node>> outputs) {
    List<Node> nodes = Graph.ancestry(outputs.stream().flatMap(List::stream).toList());
    List<Group> groups = Grouping.of(nodes, Rule.SAME_FORM);
    if (groups.size() <= MOST_GROUPS) {
      Assembler fused = assemble(groups, outputs, Fusion::stages);
      if (fused.shapes.size() <= MOST_SHAPES) {
        return new Program(fused);
      }
    }
    return new Program(
        assemble(
            Grouping.of(nodes, Rule.SAME_LEVEL),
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
