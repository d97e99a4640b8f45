package isst.simd;

/**
 * Runs kernels one after another, and keeps the JIT from merging them.
 *
 * <p>A method that inlines several kernels exhausts the compiler's budget, and its vectors are then
 * boxed: six times slower. The one call site here sees every stage of every pipeline, so it is
 * never inlined through, and each stage stays its own compilation with no JVM flag.
 */
public final class Pipeline {
  private final Runnable[] stages;

  /** Creates a pipeline of the given stages. */
  public Pipeline(Runnable... stages) {
    this.stages = stages.clone();
  }

  /** Runs each stage once. */
  public void run() {
    for (Runnable stage : stages) {
      stage.run();
    }
  }
}
