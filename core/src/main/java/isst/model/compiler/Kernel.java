package isst.model.compiler;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The generated code for one kernel shape, shared by all threads and all models that need it.
 *
 * <p>A kernel starts as a scalar loop. Vector code is several times faster, but the JIT takes about
 * 10 ms per operation to compile it, and until then it is a hundred times slower. So a kernel
 * switches to vector code only once it has shown that it is in constant use. Both versions give the
 * same bits, because IEEE 754 fixes the result of each operation.
 */
final class Kernel {
  /** The iterations after which a kernel changes to vector code. */
  static final long VECTOR_THRESHOLD = 100_000;

  private static final int CACHE_SIZE = 1000;

  /** A cache of the most recently used kernels. Synchronise on the map to access it. */
  static final Map<KernelShape, Kernel> CACHE = new LinkedHashMap<>(16, 0.75f, true);

  /** The interface that the generated classes implement. */
  interface Compiled {
    /** Runs {@code count} iterations. Per-iteration tables are read from index {@code first} on. */
    void run(double[][] memory, Binding[] bindings, int first, int count);
  }

  private final KernelShape shape;
  private final boolean hasVectorForm;
  private @Nullable Compiled scalar;
  private @Nullable Compiled vector;
  private long iterations;

  private Kernel(KernelShape shape) {
    this.shape = shape;
    hasVectorForm = shape.hasVectorForm();
  }

  static Kernel of(KernelShape shape) {
    synchronized (CACHE) {
      if (CACHE.size() == CACHE_SIZE && !CACHE.containsKey(shape)) {
        CACHE.remove(CACHE.keySet().iterator().next());
      }
      return CACHE.computeIfAbsent(shape, Kernel::new);
    }
  }

  /**
   * Records the iterations that the caller has run since its last call, and returns the scalar or
   * vector code that it should run next.
   */
  synchronized Compiled codeAfter(long made) {
    iterations += made;
    if (iterations >= VECTOR_THRESHOLD && hasVectorForm) {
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
