package isst.model.compiler;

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
    List<int[]> tables = new ArrayList<>();
    for (ArrayOp operation : operations) {
      List<Integer> arguments = new ArrayList<>();
      for (Operand operand : operation.operands) {
        if (values.putIfAbsent(operand, code.size()) == null) {
          code.add(new Load(place(operand, tables)));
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
        Operand target = operation.target();
        code.add(new Store(place(target, tables), result, operation.adds()));
        accesses.add(target);
      }
    }
    return new FusedKernel(new KernelShape(code), accesses);
  }

  /** Numbers the distinct tables of rows, so that the kernel reads each only once. */
  private static KernelShape.Place place(Operand operand, List<int[]> tables) {
    int[] table;
    if (operand instanceof Operand.Outer outer) {
      table = outer.rows();
    } else if (operand instanceof Operand.Indexed indexed) {
      table = indexed.rows();
    } else if (operand instanceof Operand.Scattered scattered) {
      table = scattered.rows();
    } else {
      return new KernelShape.Place(operand.access(), -1);
    }
    if (!tables.contains(table)) {
      tables.add(table);
    }
    return new KernelShape.Place(operand.access(), tables.indexOf(table));
  }
}
