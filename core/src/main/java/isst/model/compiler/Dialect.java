package isst.model.compiler;

import isst.model.graph.Op;
import org.objectweb.asm.Type;

/** Writes the bytecode for values of one type: plain numbers, or vectors. */
interface Dialect {
  Type type();

  /** The lanes in one value. */
  int lanes();

  /** Pushes the value at an index of an array. */
  void load(int array, int index);

  /** Writes a value to an index of an array. */
  void store(int value, int array, int index);

  /** Pushes a value with the same number in every lane. */
  void spread(Runnable pushNumber);

  /** Pushes the result of an operation on values. */
  void compute(Op op, int... arguments);
}
