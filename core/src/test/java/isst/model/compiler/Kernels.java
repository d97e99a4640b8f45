package isst.model.compiler;

import isst.model.Evaluator;
import isst.model.Model;
import java.util.function.Supplier;

/** Lets tests choose which form of the generated kernels runs. */
public final class Kernels {
  private Kernels() {}

  /** Builds a model with kernels of its own, which are still scalar. */
  public static Model cold(Supplier<Model> builder) {
    synchronized (Kernel.CACHE) {
      Kernel.CACHE.clear();
    }
    return builder.get();
  }

  /** Returns an evaluator that runs the vector code of a model from {@link #cold}. */
  public static Evaluator withVectors(Model model) {
    model.newEvaluator();
    synchronized (Kernel.CACHE) {
      Kernel.CACHE.values().forEach(kernel -> kernel.codeAfter(Kernel.VECTOR_THRESHOLD));
      Kernel.CACHE.clear();
    }
    return model.newEvaluator();
  }
}
