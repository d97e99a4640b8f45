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

import isst.model.compiler.Addresses.Address;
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
import java.util.List;
import java.util.function.Function;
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
  private static final Type MATH = Type.getType(Math.class);
  private static final Method MIN = Method.getMethod("int min(int, int)");
  private static final Method CONSTRUCTOR = Method.getMethod("void <init>()");
  private static final Method RUN =
      Method.getMethod(
          "void run(double[][], " + Addresses.BINDING.getClassName() + "[], int, int)");

  /** A run's second vector of lanes then finds its rows in the first-level cache. */
  private static final int LONGEST_RUN = 64;

  // The last two arguments of Kernel.Compiled.run.
  private static final int FIRST = 2;
  private static final int COUNT = 3;

  private final GeneratorAdapter out;
  private final CodeEmitter emitter;
  private final Addresses at;

  /** What to emit before a run's iterations, in each of them, and after them. */
  private final List<Runnable> before = new ArrayList<>();

  private final List<Runnable> body = new ArrayList<>();
  private final List<Runnable> after = new ArrayList<>();

  /** These end the body. The JIT would box a sum that came after them in a long kernel. */
  private final List<Runnable> stores = new ArrayList<>();

  private KernelWriter(GeneratorAdapter out, CodeEmitter emitter) {
    this.out = out;
    this.emitter = emitter;
    at = new Addresses(out);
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
        prepareStore(store, position++, values[store.value()]);
        continue;
      }
      int value = out.newLocal(emitter.type());
      values[i] = value;
      if (instruction instanceof Load load) {
        List<Runnable> part = load.place().isSteady() ? before : body;
        part.add(prepareLoad(load.place(), position++));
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
    int length = at.toLocal(INT_TYPE);
    out.push(0);
    out.storeLocal(at.k);
    whileBelow(
        at.k,
        length,
        () -> {
          out.loadLocal(at.k);
          apply(AND, Lanes.COUNT - 1);
          out.storeLocal(at.lane);
          out.loadLocal(at.k);
          apply(SHR, Integer.numberOfTrailingZeros(Lanes.COUNT));
          out.loadArg(FIRST);
          out.math(ADD, INT_TYPE);
          out.storeLocal(at.iteration);
          before.forEach(Runnable::run);
          body.forEach(Runnable::run);
          out.iinc(at.k, emitter.lanes());
        });
  }

  private void writeRuns() {
    out.loadArg(FIRST);
    int start = at.toLocal(INT_TYPE);
    out.loadArg(FIRST);
    out.loadArg(COUNT);
    out.math(ADD, INT_TYPE);
    int end = at.toLocal(INT_TYPE);
    out.push(Lanes.COUNT);
    int lanes = at.toLocal(INT_TYPE);
    whileBelow(
        start,
        end,
        () -> {
          copy(start, at.iteration);
          out.loadLocal(start);
          apply(ADD, LONGEST_RUN);
          out.loadLocal(end);
          out.invokeStatic(MATH, MIN);
          for (int ends : at.runEnds) {
            at.lookUp(ends, INT_TYPE);
            out.invokeStatic(MATH, MIN);
          }
          int stop = at.toLocal(INT_TYPE);
          out.push(0);
          out.storeLocal(at.lane);
          whileBelow(at.lane, lanes, () -> writeRun(start, stop));
          copy(stop, start);
        });
  }

  /** Emits one run, for one vector of lanes. */
  private void writeRun(int start, int stop) {
    copy(start, at.iteration);
    before.forEach(Runnable::run);
    atLeastOnce(
        at.iteration,
        stop,
        () -> {
          out.loadLocal(at.iteration);
          out.loadArg(FIRST);
          out.math(GeneratorAdapter.SUB, INT_TYPE);
          apply(MUL, Lanes.COUNT);
          out.loadLocal(at.lane);
          out.math(ADD, INT_TYPE);
          out.storeLocal(at.k);
          body.forEach(Runnable::run);
          out.iinc(at.iteration, 1);
        });
    copy(start, at.iteration);
    after.forEach(Runnable::run);
    out.iinc(at.lane, emitter.lanes());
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

  private Runnable prepareLoad(Place place, int position) {
    if (place.access() == Access.CONSTANT) {
      out.loadLocal(at.numbers(position));
      out.push(0);
      out.arrayLoad(DOUBLE_TYPE);
      int number = at.toLocal(DOUBLE_TYPE);
      return () -> emitter.broadcast(() -> out.loadLocal(number));
    } else if (place.access() == Access.COLUMN) {
      int numbers = at.numbers(position);
      return () -> emitter.broadcast(() -> at.lookUp(numbers, DOUBLE_TYPE));
    }
    Address address = at.prepare(place, position);
    return () -> emitter.load(address.array().getAsInt(), address.index().getAsInt());
  }

  private void prepareStore(Store store, int position, int value) {
    Address address = at.prepare(store.place(), position);
    if (store.place().isSteady()) {
      prepareSum(address, value);
      return;
    }
    stores.add(
        () -> {
          int array = address.array().getAsInt();
          int index = address.index().getAsInt();
          if (store.adds()) {
            emitter.load(array, index);
            emitter.compute(Op.ADD, at.toLocal(emitter.type()), value);
          }
          emitter.store(store.adds() ? at.toLocal(emitter.type()) : value, array, index);
        });
  }

  private void prepareSum(Address address, int term) {
    int sum = out.newLocal(emitter.type());
    before.add(
        () -> {
          emitter.load(address.array().getAsInt(), address.index().getAsInt());
          out.storeLocal(sum);
        });
    body.add(
        () -> {
          emitter.recall(sum);
          emitter.compute(Op.ADD, at.toLocal(emitter.type()), term);
          out.storeLocal(sum);
        });
    after.add(
        () -> {
          emitter.recall(sum);
          emitter.store(
              at.toLocal(emitter.type()), address.array().getAsInt(), address.index().getAsInt());
        });
  }

  private void apply(int instruction, int operand) {
    out.push(operand);
    out.math(instruction, INT_TYPE);
  }
}
