package isst.model.compiler;

import isst.model.graph.Op;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Emits scalar code, which processes one lane at a time. */
record ScalarCode(GeneratorAdapter out) implements CodeEmitter {
  private static final Type FUNCTION = Type.getType(Op.Scalar.class);
  private static final Handle FIND_FUNCTION =
      new Handle(
          Opcodes.H_INVOKESTATIC,
          Type.getInternalName(ScalarCode.class),
          "function",
          MethodType.methodType(Op.Scalar.class, Lookup.class, String.class, Class.class)
              .toMethodDescriptorString(),
          false);

  @Override
  public Type type() {
    return Type.DOUBLE_TYPE;
  }

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void load(int array, int index) {
    out.loadLocal(array);
    out.loadLocal(index);
    out.arrayLoad(type());
  }

  @Override
  public void store(int value, int array, int index) {
    out.loadLocal(array);
    out.loadLocal(index);
    out.loadLocal(value);
    out.arrayStore(type());
  }

  @Override
  public void broadcast(Runnable pushNumber) {
    pushNumber.run();
  }

  @Override
  public void recall(int value) {
    out.loadLocal(value);
  }

  @Override
  public void compute(Op op, int... arguments) {
    switch (op) {
      case ADD -> arithmetic(GeneratorAdapter.ADD, arguments);
      case SUBTRACT -> arithmetic(GeneratorAdapter.SUB, arguments);
      case MULTIPLY -> arithmetic(GeneratorAdapter.MUL, arguments);
      case DIVIDE -> arithmetic(GeneratorAdapter.DIV, arguments);
      case SELECT -> select(arguments);
      default -> call(op, arguments);
    }
  }

  private void arithmetic(int instruction, int[] arguments) {
    out.loadLocal(arguments[0]);
    out.loadLocal(arguments[1]);
    out.math(instruction, type());
  }

  private void select(int[] arguments) {
    Label otherwise = out.newLabel();
    Label end = out.newLabel();
    out.loadLocal(arguments[0]);
    out.push(0.0);
    out.ifCmp(type(), GeneratorAdapter.EQ, otherwise);
    out.loadLocal(arguments[1]);
    out.goTo(end);
    out.mark(otherwise);
    out.loadLocal(arguments[2]);
    out.mark(end);
  }

  /** Calls the operation's function through a dynamic constant, so that the JIT can inline it. */
  private void call(Op op, int[] arguments) {
    out.push(new ConstantDynamic(op.name(), FUNCTION.getDescriptor(), FIND_FUNCTION));
    out.loadLocal(arguments[0]);
    out.loadLocal(arguments[arguments.length / 2]);
    out.loadLocal(arguments[arguments.length - 1]);
    out.invokeInterface(FUNCTION, Method.getMethod("double apply(double, double, double)"));
  }

  /** The bootstrap method that resolves a dynamic constant to an operation's function. */
  static Op.Scalar function(Lookup unusedCaller, String op, Class<?> unusedType) {
    return Op.valueOf(op).function();
  }
}
