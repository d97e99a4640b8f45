package isst.model.compiler;

import isst.model.compiler.ArrayOp.Accumulating;
import isst.model.compiler.Shape.Instruction;
import isst.model.compiler.Shape.Load;
import isst.model.compiler.Shape.Store;
import isst.model.graph.Op;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Operations that run in one loop: the form of its code, and what that reads and writes.
 *
 * @param places one for each of the shape's loads and stores, in order
 */
record FusedKernel(Shape shape, List<Operand> places) {
  static FusedKernel of(List<ArrayOp> operations) {
    List<Instruction> code = new ArrayList<>();
    List<Operand> places = new ArrayList<>();
    Map<Operand, Integer> values = new HashMap<>();
    for (ArrayOp operation : operations) {
      List<Integer> arguments = new ArrayList<>();
      for (Operand operand : operation.operands) {
        if (values.putIfAbsent(operand, code.size()) == null) {
          code.add(new Load(operand.access()));
          places.add(operand);
        }
        arguments.add(values.get(operand));
      }
      if (operation.op != Op.GATHER) {
        code.add(new Shape.Compute(operation.op, arguments));
      }
      int result = operation.op == Op.GATHER ? arguments.get(0) : code.size() - 1;
      values.put(new Operand.Slice(operation, 0), result);
      if (!(operation.role instanceof ArrayOp.Plain)
          || !operations.containsAll(operation.readers)) {
        Operand target = targetOf(operation);
        code.add(new Store(target.access(), result, operation.role instanceof Accumulating));
        places.add(target);
      }
    }
    return new FusedKernel(new Shape(code), places);
  }

  private static Operand targetOf(ArrayOp operation) {
    if (operation.role instanceof Accumulating sum) {
      int[] rows = sum.targets();
      return rows == null ? new Operand.Row(operation, 0) : new Operand.Table(operation, rows);
    }
    return new Operand.Slice(operation, 0);
  }
}
