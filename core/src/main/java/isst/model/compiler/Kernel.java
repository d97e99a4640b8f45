package isst.model.compiler;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The generated code for one shape, shared by all threads and all models that need it.
 *
 * <p>It starts as a scalar loop. Vector code is several times faster, but takes the JIT about 10 ms
 * an operation, and until then is a hundred times slower. So a kernel changes over once it has
 * spent about that long. Both give the same bits, as IEEE 754 fixes the result of each operation.
 */
final class Kernel {
  /** The iterations after which a kernel changes to vector code. */
  static final long WARM = 2_000_000;

  private static final int MOST_KEPT = 1000;

  /** The kernels that were used last. Guarded by itself. */
  static final Map<Shape, Kernel> KEPT = new LinkedHashMap<>(16, 0.75f, true);

  /** What generated classes implement. */
  interface Code {
    /** Runs {@code count} iterations. Columns and tables are read from {@code first} on. */
    void run(double[][] memory, Binding[] places, int first, int count);
  }

  private final Shape shape;
  private @Nullable Code scalar;
  private @Nullable Code vector;
  private long iterations;

  private Kernel(Shape shape) {
    this.shape = shape;
  }

  static Kernel of(Shape shape) {
    synchronized (KEPT) {
      if (KEPT.size() == MOST_KEPT && !KEPT.containsKey(shape)) {
        KEPT.remove(KEPT.keySet().iterator().next());
      }
      return KEPT.computeIfAbsent(shape, Kernel::new);
    }
  }

  /** Counts the iterations that a caller has made since it last asked, and returns what to run. */
  synchronized Code codeAfter(long made) {
    iterations += made;
    if (iterations >= WARM && shape.hasVectorForm()) {
      if (vector == null) {
        vector = KernelWriter.write(shape, VectorCode::new);
      }
      return vector;
    }
    if (scalar == null) {
      scalar = KernelWriter.write(shape, ScalarCode::new);
    }
    return scalar;
  }
}
