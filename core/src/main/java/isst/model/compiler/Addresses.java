package isst.model.compiler;

import static org.objectweb.asm.Type.INT_TYPE;
import static org.objectweb.asm.commons.GeneratorAdapter.ADD;
import static org.objectweb.asm.commons.GeneratorAdapter.MUL;

import isst.model.compiler.KernelShape.Place;
import isst.model.compiler.Operand.Access;
import isst.simd.Lanes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Emits the code with which a kernel finds its data, from its {@link Binding}s. Values are passed
 * as the slots of local variables.
 */
final class Addresses {
  static final Type BINDING = Type.getType(Binding.class);
  private static final Type NUMBERS = Type.getType(double[].class);
  private static final Type INDICES = Type.getType(int[].class);

  // The first two arguments of Kernel.Compiled.run.
  private static final int MEMORY = 0;
  private static final int BINDINGS = 1;

  // The loop's counters: the index in the tile's arrays, the first lane, and the iteration.
  final int k;
  final int lane;
  final int iteration;

  /** The tables that say where runs end. */
  final List<Integer> runEnds = new ArrayList<>();

  private final GeneratorAdapter out;

  /** Each table of rows, by its number in the shape. */
  private final Map<Integer, Integer> tables = new HashMap<>();

  /** Emits the code inside the loop that computes the array and the index of a load or store. */
  record Address(IntSupplier array, IntSupplier index) {}

  Addresses(GeneratorAdapter out) {
    this.out = out;
    k = out.newLocal(INT_TYPE);
    lane = out.newLocal(INT_TYPE);
    iteration = out.newLocal(INT_TYPE);
  }

  /** Emits the code that fetches a binding's constants. */
  int numbers(int position) {
    return field(binding(position), "numbers", NUMBERS);
  }

  /** Emits the part of an address that comes before the loop, and returns the rest. */
  Address prepare(Place place, int position) {
    int binding = binding(position);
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
    out.push(Lanes.COUNT);
    out.math(MUL, INT_TYPE);
    out.loadLocal(offset);
    out.math(ADD, INT_TYPE);
    return toLocal(INT_TYPE);
  }

  /** Pushes a table's entry for the current iteration. */
  void lookUp(int table, Type entry) {
    out.loadLocal(table);
    out.loadLocal(iteration);
    out.arrayLoad(entry);
  }

  /** Pops the top of the stack into a new local variable, and returns the variable's slot. */
  int toLocal(Type type) {
    int local = out.newLocal(type);
    out.storeLocal(local);
    return local;
  }
}
