package isst.model.compiler;

import isst.model.compiler.ArrayOp.Accumulating;
import isst.model.compiler.KernelShape.Instruction;
import isst.model.compiler.KernelShape.Load;
import isst.model.compiler.KernelShape.Store;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Operations that are fused into one loop: the loop's instructions, and the data that they access.
 *
 * @param accesses the operand of each load and store in the shape, in order
 */
record FusedKernel(KernelShape shape, List<Operand> accesses) {
  static FusedKernel of(List<ArrayOp> operations) {
    List<Instruction> code = new ArrayList<>();
    List<Operand> accesses = new ArrayList<>();
    Map<Operand, Integer> values = new HashMap<>();
    for (ArrayOp operation : operations) {
      List<Integer> arguments = new ArrayList<>();
      for (Operand operand : operation.operands) {
        if (values.putIfAbsent(operand, code.size()) == null) {
          code.add(new Load(operand.access()));
          accesses.add(operand);
        }
        arguments.add(values.get(operand));
      }
      if (operation.op != Op.GATHER) {
        code.add(new KernelShape.Compute(operation.op, arguments));
      }
      int result = operation.op == Op.GATHER ? arguments.get(0) : code.size() - 1;
      values.put(new Operand.Slice(operation, 0), result);
      if (!(operation.role instanceof ArrayOp.Plain)
          || !operations.containsAll(operation.readers)) {
        Operand target = targetOf(operation);
        code.add(new Store(target.access(), result, operation.role instanceof Accumulating));
        accesses.add(target);
      }
    }
    return new FusedKernel(new KernelShape(code), accesses);
  }

  private static Operand targetOf(ArrayOp operation) {
    if (operation.role instanceof Accumulating sum) {
      int[] rows = sum.targets();
      ArrayOp array = sum.into() == null ? operation : sum.into();
      return rows == null ? new Operand.RowRef(array, 0) : new Operand.Indexed(array, rows);
    }
    return new Operand.Slice(operation, 0);
  }
}
