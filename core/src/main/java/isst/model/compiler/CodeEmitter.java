package isst.model.compiler;

import isst.model.graph.Op;
import org.objectweb.asm.Type;

/** Emits the bytecode for a kernel's values, which are either all scalars or all vectors. */
interface CodeEmitter {
  Type type();

  /** The number of lanes in one value: 1 for a scalar. */
  int lanes();

  /** Pushes an array's element. The arguments are the slots of local variables. */
  void load(int array, int index);

  /** Stores a value in an array. The arguments are the slots of local variables. */
  void store(int value, int array, int index);

  /** Pushes a value with the same number in every lane. */
  void broadcast(Runnable pushNumber);

  /** Pushes a local variable that a loop assigns. */
  void recall(int value);

  /** Pushes the result of an operation on the values in the given local variables. */
  void compute(Op op, int... arguments);
}
