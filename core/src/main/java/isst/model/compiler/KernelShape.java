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

  /**
   * How a load or a store finds its row. Those with the same table have the same number for it, and
   * those with none have −1.
   */
  record Place(Access access, int table) {
    /** Whether the place is the same throughout a run of iterations. */
    boolean isSteady() {
      return access == Access.ROW || access == Access.OUTER || access == Access.CONSTANT;
    }
  }

  record Load(Place place) implements Instruction {}

  record Compute(Op op, List<Integer> arguments) implements Instruction {}

  /** Stores a value, or adds it to the destination if {@code adds} is true. */
  record Store(Place place, int value, boolean adds) implements Instruction {}

  /** Whether the kernel has sums that can stay in registers for a run of iterations. */
  boolean carriesSums() {
    return code.stream().anyMatch(i -> i instanceof Store store && store.place.isSteady());
  }

  boolean hasVectorForm() {
    return code.stream().allMatch(i -> !(i instanceof Compute c) || VectorCode.supports(c.op));
  }

  /** The number of Vector API calls that come before the stores. A carried sum needs two. */
  int earlyOperations() {
    int count = 0;
    for (Instruction instruction : code) {
      if (instruction instanceof Store store) {
        count += store.place.isSteady() ? 2 : 0;
      } else {
        count += instruction instanceof Compute compute ? VectorCode.calls(compute.op) : 1;
      }
    }
    return count;
  }

  /** The number of Vector API calls in the stores. One that adds to memory needs three. */
  int lateOperations() {
    int count = 0;
    for (Instruction instruction : code) {
      if (instruction instanceof Store store) {
        count += store.adds && !store.place.isSteady() ? 3 : 1;
      }
    }
    return count;
  }
}
