package isst.model.compiler;

import isst.model.compiler.Operand.Access;
import isst.model.graph.Op;
import java.util.List;

/**
 * The instructions in a kernel's loop, without their data. An instruction refers to a value by the
 * index of the instruction that produces it.
 */
record KernelShape(List<Instruction> code) {
  sealed interface Instruction {}

  record Load(Access access) implements Instruction {}

  record Compute(Op op, List<Integer> arguments) implements Instruction {}

  /** Stores a value, or adds it to the destination if {@code adds} is true. */
  record Store(Access access, int value, boolean adds) implements Instruction {}

  boolean hasVectorForm() {
    return code.stream().allMatch(i -> !(i instanceof Compute c) || VectorCode.supports(c.op));
  }

  /** The number of Vector API calls in one iteration. */
  int vectorOperations() {
    int count = 0;
    for (Instruction instruction : code) {
      if (instruction instanceof Compute compute) {
        count += VectorCode.calls(compute.op);
      } else {
        count += instruction instanceof Store store && store.adds ? 3 : 1;
      }
    }
    return count;
  }
}
