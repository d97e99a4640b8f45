package isst.model.compiler;

import isst.model.graph.Op;
import isst.model.prior.Gammas;
import isst.model.prior.ReciprocalPolynomial;
import isst.model.prior.StandardNormal;
import isst.simd.Lanes;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/** Emits Vector API code that computes each {@link Op} for a vector of lanes at a time. */
record VectorCode(GeneratorAdapter out) implements CodeEmitter {
  // Refer to these classes by name: a Spark driver may plan kernels without the vector module.
  private static final Type DOUBLES = Type.getObjectType("jdk/incubator/vector/DoubleVector");
  private static final Type VECTOR = Type.getObjectType("jdk/incubator/vector/Vector");
  private static final Type MASK = Type.getObjectType("jdk/incubator/vector/VectorMask");
  private static final Type SPECIES = Type.getObjectType("jdk/incubator/vector/VectorSpecies");
  private static final Type CLASS = Type.getType(Class.class);
  private static final Type ARRAY = Type.getType(double[].class);

  private static final Map<Op, Integer> CALLS = callsByOp();

  private static Map<Op, Integer> callsByOp() {
    Map<Op, Integer> calls = new EnumMap<>(Op.class);
    for (Op op :
        new Op[] {Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.MIN, Op.MAX, Op.ABS, Op.SQRT}) {
      calls.put(op, 1);
    }
    calls.putAll(Map.of(Op.GATHER, 0, Op.SELECT, 3, Op.GAP, 4, Op.LESS, 4, Op.EQUAL, 4));
    calls.putAll(
        Map.of(
            Op.CHAIN, 8, Op.PRODUCT_OR_ZERO, 8, Op.LOG1P_REMAINDER, 8, Op.SCALED_NORMAL_TAIL, 52));
    calls.putAll(Map.of(Op.STIRLING_REMAINDER_FROM_ONE, 49, Op.STIRLING_DECLINE_FROM_ONE, 49));
    calls.putAll(Map.of(Op.DETACHED, 0, Op.FMA, 1));
    return calls;
  }

  /** Whether an operation has a vector form. */
  static boolean supports(Op op) {
    return CALLS.containsKey(op);
  }

  /** The number of Vector API calls that an operation needs. */
  static int calls(Op op) {
    return CALLS.getOrDefault(op, 1);
  }

  @Override
  public Type type() {
    return DOUBLES;
  }

  @Override
  public int lanes() {
    return Lanes.HALF;
  }

  @Override
  public void load(int array, int index) {
    pushSpecies();
    push(array, index);
    out.invokeStatic(DOUBLES, method("fromArray", DOUBLES, SPECIES, ARRAY, Type.INT_TYPE));
    castToExactClass();
  }

  @Override
  public void store(int value, int array, int index) {
    push(value, array, index);
    out.invokeVirtual(DOUBLES, method("intoArray", Type.VOID_TYPE, ARRAY, Type.INT_TYPE));
  }

  @Override
  public void broadcast(Runnable pushNumber) {
    pushSpecies();
    pushNumber.run();
    out.invokeStatic(DOUBLES, method("broadcast", DOUBLES, SPECIES, Type.DOUBLE_TYPE));
    castToExactClass();
  }

  @Override
  public void recall(int value) {
    push(value);
    castToExactClass();
  }

  @Override
  public void compute(Op op, int... arguments) {
    int a = arguments[0];
    int b = arguments[Math.min(1, arguments.length - 1)];
    push(
        switch (op) {
          case ADD -> call("add", a, b);
          case SUBTRACT -> call("sub", a, b);
          case MULTIPLY -> call("mul", a, b);
          case DIVIDE -> call("div", a, b);
          case MIN -> call("min", a, b);
          case MAX -> call("max", a, b);
          case ABS -> call("abs", a);
          case SQRT -> call("sqrt", a);
          case LESS -> where(a, "lt", b, constant(1), constant(0));
          case EQUAL -> where(a, "eq", b, constant(1), constant(0));
          case GAP -> where(a, "eq", b, constant(0), call("sub", a, b));
          case SELECT -> where(a, "eq", constant(0), arguments[2], b);
          case CHAIN, PRODUCT_OR_ZERO -> productOrZero(a, b);
          case LOG1P_REMAINDER -> log1pRemainder(a);
          case SCALED_NORMAL_TAIL -> polynomial(StandardNormal.SCALED_TAIL, a);
          case STIRLING_REMAINDER_FROM_ONE -> polynomial(Gammas.REMAINDER, a);
          case STIRLING_DECLINE_FROM_ONE -> polynomial(Gammas.DECLINE, a);
          case DETACHED -> a;
          case FMA -> call("fma", a, b, arguments[2]);
          default -> throw new IllegalArgumentException("No vector form of " + op);
        });
  }

  private int productOrZero(int a, int b) {
    int zero = constant(0);
    int product = call("mul", a, b);
    int ifNaN = where(b, "eq", zero, zero, where(a, "eq", zero, zero, product));
    return where(product, "eq", product, product, ifNaN);
  }

  private int log1pRemainder(int a) {
    int one = constant(1);
    int rounded = call("add", a, one);
    int lost = call("div", call("sub", a, call("sub", rounded, one)), rounded);
    return where(lost, "eq", lost, lost, constant(0));
  }

  /** Emits the vector form of {@link ReciprocalPolynomial#at}. */
  private int polynomial(ReciprocalPolynomial function, int x) {
    int pivot = constant(function.pivot);
    int offset = function.offset == function.pivot ? pivot : constant(function.offset);
    int s = call("div", pivot, call("add", x, offset));
    int t = call("fma", s, constant(-2), constant(1));
    double[] polynomial = function.coefficients();
    int sum = constant(polynomial[0]);
    for (int i = 1; i < polynomial.length; i++) {
      sum = call("fma", sum, t, constant(polynomial[i]));
    }
    return call("mul", sum, s);
  }

  // The methods below take the slots of local variables, and return the slot of a new variable that
  // holds the result.

  private int constant(double number) {
    broadcast(() -> out.push(number));
    return toLocal();
  }

  private int call(String name, int... vectors) {
    Type[] parameters = new Type[vectors.length - 1];
    Arrays.fill(parameters, VECTOR);
    push(vectors);
    out.invokeVirtual(DOUBLES, method(name, DOUBLES, parameters));
    castToExactClass();
    return toLocal();
  }

  private int where(int a, String comparison, int b, int then, int otherwise) {
    push(otherwise, then, a, b);
    out.invokeVirtual(DOUBLES, method(comparison, MASK, VECTOR));
    out.invokeVirtual(DOUBLES, method("blend", DOUBLES, VECTOR, MASK));
    castToExactClass();
    return toLocal();
  }

  /** Casts the vector on the stack to its exact class, so that the JIT does not box it. */
  private void castToExactClass() {
    out.getStatic(Type.getType(Lanes.class), "F64", CLASS);
    out.swap();
    out.invokeVirtual(CLASS, Method.getMethod("Object cast(Object)"));
    out.checkCast(DOUBLES);
  }

  private int toLocal() {
    int local = out.newLocal(DOUBLES);
    out.storeLocal(local);
    return local;
  }

  private void push(int... locals) {
    for (int local : locals) {
      out.loadLocal(local);
    }
  }

  private void pushSpecies() {
    out.getStatic(Type.getType(Lanes.class), "DOUBLES", SPECIES);
  }

  private static Method method(String name, Type result, Type... parameters) {
    return new Method(name, result, parameters);
  }
}
