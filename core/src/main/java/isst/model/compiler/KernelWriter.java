package isst.model.compiler;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.V17;
import static org.objectweb.asm.Type.DOUBLE_TYPE;
import static org.objectweb.asm.Type.INT_TYPE;
import static org.objectweb.asm.commons.GeneratorAdapter.ADD;
import static org.objectweb.asm.commons.GeneratorAdapter.AND;
import static org.objectweb.asm.commons.GeneratorAdapter.GE;
import static org.objectweb.asm.commons.GeneratorAdapter.MUL;
import static org.objectweb.asm.commons.GeneratorAdapter.SHR;

import isst.model.compiler.KernelShape.Compute;
import isst.model.compiler.KernelShape.Instruction;
import isst.model.compiler.KernelShape.Load;
import isst.model.compiler.KernelShape.Place;
import isst.model.compiler.KernelShape.Store;
import isst.model.compiler.Operand.Access;
import isst.model.graph.Op;
import isst.simd.Lanes;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;

/**
 * Generates the class for a kernel shape. Its one method is a single loop over all the rows and
 * lanes, unless the kernel has sums. Those then stay in registers for each <em>run</em> of
 * iterations that add to the same rows:
 *
 * <pre>{@code
 * for (each run)
 *   for (int lane = 0; lane < Lanes.COUNT; lane += lanes) {
 *     // Load the sums, and the values that the whole run shares.
 *     for (each iteration of the run) {
 *       // The other loads, operations and stores.
 *     }
 *     // Store the sums.
 *   }
 * }</pre>
 */
final class KernelWriter {
  private static final Type OBJECT = Type.getType(Object.class);
  private static final Type BINDING = Type.getType(Binding.class);
  private static final Type NUMBERS = Type.getType(double[].class);
  private static final Type INDICES = Type.getType(int[].class);
  private static final Method CONSTRUCTOR = Method.getMethod("void <init>()");
  private static final Method RUN =
      Method.getMethod("void run(double[][], " + BINDING.getClassName() + "[], int, int)");

  // The arguments of Kernel.Code.run.
  private static final int MEMORY = 0;
  private static final int BINDINGS = 1;
  private static final int FIRST = 2;
  private static final int COUNT = 3;

  private final GeneratorAdapter out;
  private final CodeEmitter emitter;

  // The slots of local variables in the generated method. The methods below also pass values to
  // each other as such slots.
  private final int k;
  private final int lane;
  private final int iteration;

  /** What to emit before a run's iterations, in each of them, and after them. */
  private final List<Runnable> before = new ArrayList<>();

  private final List<Runnable> body = new ArrayList<>();
  private final List<Runnable> after = new ArrayList<>();

  /** These end the body. The JIT would box a sum that came after them in a long kernel. */
  private final List<Runnable> stores = new ArrayList<>();

  /** The slot of each table of rows, by its number in the shape. */
  private final Map<Integer, Integer> tables = new HashMap<>();

  /** The slots of the tables that say where runs end. */
  private final List<Integer> runEnds = new ArrayList<>();

  /** Emits the code inside the loop that computes the array and the index of a load or store. */
  private record Address(IntSupplier array, IntSupplier index) {}

  private KernelWriter(GeneratorAdapter out, CodeEmitter emitter) {
    this.out = out;
    this.emitter = emitter;
    k = out.newLocal(INT_TYPE);
    lane = out.newLocal(INT_TYPE);
    iteration = out.newLocal(INT_TYPE);
  }

  static Kernel.Compiled write(KernelShape shape, Function<GeneratorAdapter, CodeEmitter> emitter) {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    String[] interfaces = {Type.getInternalName(Kernel.Compiled.class)};
    String name = Type.getInternalName(Kernel.class) + "Code";
    type.visit(V17, ACC_PUBLIC | ACC_FINAL, name, null, OBJECT.getInternalName(), interfaces);
    GeneratorAdapter constructor = new GeneratorAdapter(ACC_PUBLIC, CONSTRUCTOR, null, null, type);
    constructor.loadThis();
    constructor.invokeConstructor(OBJECT, CONSTRUCTOR);
    constructor.returnValue();
    constructor.endMethod();
    GeneratorAdapter run = new GeneratorAdapter(ACC_PUBLIC, RUN, null, null, type);
    new KernelWriter(run, emitter.apply(run)).writeMethod(shape);
    try {
      // A hidden class is unloaded once no program uses it.
      Class<?> made =
          MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
      return (Kernel.Compiled) made.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A generated kernel cannot be loaded", e);
    }
  }

  private void writeMethod(KernelShape shape) {
    int[] values = new int[shape.code().size()];
    int position = 0;
    for (int i = 0; i < values.length; i++) {
      Instruction instruction = shape.code().get(i);
      if (instruction instanceof Store store) {
        prepareStore(store, binding(position++), values[store.value()]);
        continue;
      }
      int value = out.newLocal(emitter.type());
      values[i] = value;
      if (instruction instanceof Load load) {
        List<Runnable> part = load.place().isSteady() ? before : body;
        part.add(prepareLoad(load.place(), binding(position++)));
        part.add(() -> out.storeLocal(value));
      } else if (instruction instanceof Compute compute) {
        int[] arguments = compute.arguments().stream().mapToInt(made -> values[made]).toArray();
        body.add(() -> emitter.compute(compute.op(), arguments));
        body.add(() -> out.storeLocal(value));
      }
    }
    body.addAll(stores);
    if (shape.carriesSums()) {
      writeRuns();
    } else {
      writeSingleLoop();
    }
    out.returnValue();
    out.endMethod();
  }

  private void writeSingleLoop() {
    out.loadArg(COUNT);
    apply(MUL, Lanes.COUNT);
    int length = toLocal(INT_TYPE);
    out.push(0);
    out.storeLocal(k);
    whileBelow(
        k,
        length,
        () -> {
          out.loadLocal(k);
          apply(AND, Lanes.COUNT - 1);
          out.storeLocal(lane);
          out.loadLocal(k);
          apply(SHR, Integer.numberOfTrailingZeros(Lanes.COUNT));
          out.loadArg(FIRST);
          out.math(ADD, INT_TYPE);
          out.storeLocal(iteration);
          before.forEach(Runnable::run);
          body.forEach(Runnable::run);
          out.iinc(k, emitter.lanes());
        });
  }

  private void writeRuns() {
    out.loadArg(FIRST);
    int start = toLocal(INT_TYPE);
    out.loadArg(FIRST);
    out.loadArg(COUNT);
    out.math(ADD, INT_TYPE);
    int end = toLocal(INT_TYPE);
    out.push(Lanes.COUNT);
    int lanes = toLocal(INT_TYPE);
    whileBelow(
        start,
        end,
        () -> {
          copy(start, iteration);
          out.loadLocal(end);
          for (int ends : runEnds) {
            lookUp(ends, INT_TYPE);
            out.invokeStatic(Type.getType(Math.class), Method.getMethod("int min(int, int)"));
          }
          int stop = toLocal(INT_TYPE);
          out.push(0);
          out.storeLocal(lane);
          whileBelow(lane, lanes, () -> writeRun(start, stop));
          copy(stop, start);
        });
  }

  /** Emits one run, for one vector of lanes. */
  private void writeRun(int start, int stop) {
    copy(start, iteration);
    before.forEach(Runnable::run);
    atLeastOnce(
        iteration,
        stop,
        () -> {
          out.loadLocal(iteration);
          out.loadArg(FIRST);
          out.math(GeneratorAdapter.SUB, INT_TYPE);
          apply(MUL, Lanes.COUNT);
          out.loadLocal(lane);
          out.math(ADD, INT_TYPE);
          out.storeLocal(k);
          body.forEach(Runnable::run);
          out.iinc(iteration, 1);
        });
    copy(start, iteration);
    after.forEach(Runnable::run);
    out.iinc(lane, emitter.lanes());
  }

  private void whileBelow(int counter, int limit, Runnable loopBody) {
    Label end = out.newLabel();
    Label start = out.mark();
    out.loadLocal(counter);
    out.loadLocal(limit);
    out.ifICmp(GE, end);
    loopBody.run();
    out.goTo(start);
    out.mark(end);
  }

  /** The JIT would box a sum at the end of a loop that could be skipped. */
  private void atLeastOnce(int counter, int limit, Runnable loopBody) {
    Label start = out.mark();
    loopBody.run();
    out.loadLocal(counter);
    out.loadLocal(limit);
    out.ifICmp(GeneratorAdapter.LT, start);
  }

  private void copy(int from, int to) {
    out.loadLocal(from);
    out.storeLocal(to);
  }

  // Each "prepare" method emits the setup code before the loop, and arranges for the code inside
  // the loop to be emitted later.

  private Runnable prepareLoad(Place place, int binding) {
    if (place.access() == Access.CONSTANT) {
      out.loadLocal(field(binding, "numbers", NUMBERS));
      out.push(0);
      out.arrayLoad(DOUBLE_TYPE);
      int number = toLocal(DOUBLE_TYPE);
      return () -> emitter.broadcast(() -> out.loadLocal(number));
    } else if (place.access() == Access.COLUMN) {
      int numbers = field(binding, "numbers", NUMBERS);
      return () -> emitter.broadcast(() -> lookUp(numbers, DOUBLE_TYPE));
    }
    Address address = prepareAddress(place, binding);
    return () -> emitter.load(address.array.getAsInt(), address.index.getAsInt());
  }

  private void prepareStore(Store store, int binding, int value) {
    Address address = prepareAddress(store.place(), binding);
    if (store.place().isSteady()) {
      prepareSum(address, value);
      return;
    }
    stores.add(
        () -> {
          int array = address.array.getAsInt();
          int index = address.index.getAsInt();
          if (store.adds()) {
            emitter.load(array, index);
            emitter.compute(Op.ADD, toLocal(emitter.type()), value);
          }
          emitter.store(store.adds() ? toLocal(emitter.type()) : value, array, index);
        });
  }

  private void prepareSum(Address address, int term) {
    int sum = out.newLocal(emitter.type());
    before.add(
        () -> {
          emitter.load(address.array.getAsInt(), address.index.getAsInt());
          out.storeLocal(sum);
        });
    body.add(
        () -> {
          emitter.recall(sum);
          emitter.compute(Op.ADD, toLocal(emitter.type()), term);
          out.storeLocal(sum);
        });
    after.add(
        () -> {
          emitter.recall(sum);
          emitter.store(
              toLocal(emitter.type()), address.array.getAsInt(), address.index.getAsInt());
        });
  }

  private Address prepareAddress(Place place, int binding) {
    Access access = place.access();
    IntSupplier array;
    if (access == Access.SCATTERED) {
      int buffers = field(binding, "buffers", INDICES);
      array = () -> buffer(() -> lookUp(buffers, INT_TYPE));
    } else {
      int number = field(binding, "buffer", INT_TYPE);
      int only = buffer(() -> out.loadLocal(number));
      array = () -> only;
    }
    int row = field(binding, "row", INT_TYPE);
    if (access == Access.SLICE || access == Access.ROW) {
      int offset = access == Access.SLICE ? k : lane;
      return new Address(array, () -> index(() -> out.loadLocal(row), offset));
    }
    if (access == Access.OUTER && !tables.containsKey(place.table())) {
      runEnds.add(field(binding, "ends", INDICES));
    }
    int rows = tables.computeIfAbsent(place.table(), unused -> field(binding, "rows", INDICES));
    return new Address(
        array, () -> index(() -> lookUp(rows, INT_TYPE), index(() -> out.loadLocal(row), lane)));
  }

  private int binding(int position) {
    out.loadArg(BINDINGS);
    out.push(position);
    out.arrayLoad(BINDING);
    return toLocal(BINDING);
  }

  private int field(int binding, String name, Type type) {
    out.loadLocal(binding);
    out.getField(BINDING, name, type);
    return toLocal(type);
  }

  private int buffer(Runnable pushNumber) {
    out.loadArg(MEMORY);
    pushNumber.run();
    out.arrayLoad(NUMBERS);
    return toLocal(NUMBERS);
  }

  private int index(Runnable pushRow, int offset) {
    pushRow.run();
    apply(MUL, Lanes.COUNT);
    out.loadLocal(offset);
    out.math(ADD, INT_TYPE);
    return toLocal(INT_TYPE);
  }

  /** Pushes a table's entry for the current iteration. */
  private void lookUp(int table, Type entry) {
    out.loadLocal(table);
    out.loadLocal(iteration);
    out.arrayLoad(entry);
  }

  private void apply(int instruction, int operand) {
    out.push(operand);
    out.math(instruction, INT_TYPE);
  }

  /** Pops the top of the stack into a new local variable, and returns the variable's slot. */
  private int toLocal(Type type) {
    int local = out.newLocal(type);
    out.storeLocal(local);
    return local;
  }
}
