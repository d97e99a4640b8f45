package isst.model.compiler;

import isst.model.compiler.Operand.Access;
import isst.model.graph.Op;
import java.util.List;

/** The body of a kernel's loop. A value is known by the place of the instruction that makes it. */
record Shape(List<Instruction> code) {
  sealed interface Instruction {}

  record Load(Access access) implements Instruction {}

  record Compute(Op op, List<Integer> arguments) implements Instruction {}

  /** Writes a value, or adds it to what is there. */
  record Store(Access access, int value, boolean adds) implements Instruction {}

  boolean hasVectorForm() {
    return code.stream().allMatch(i -> !(i instanceof Compute c) || VectorCode.covers(c.op));
  }

  /** The calls of the vector API in one iteration. */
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
