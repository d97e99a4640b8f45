package isst.simd;

import java.util.List;

/**
 * Runs kernels one after another, and keeps the JIT from inlining them into one method.
 *
 * <p>A method that inlines several kernels exhausts the compiler's inlining budget. Its vectors are
 * then boxed, and it runs six times slower. The one call site here is megamorphic, since it sees
 * every stage of every pipeline. So the JIT compiles each stage separately, with no need for a JVM
 * flag.
 */
public final class Pipeline {
  private final Runnable[] stages;

  /** Creates a pipeline of the given stages. */
  public Pipeline(Runnable... stages) {
    this.stages = stages.clone();
  }

  /** Creates a pipeline of the stages in a list. */
  public Pipeline(List<Runnable> stages) {
    this(stages.toArray(Runnable[]::new));
  }

  /** Runs each stage once. */
  public void run() {
    for (Runnable stage : stages) {
      stage.run();
    }
  }
}
