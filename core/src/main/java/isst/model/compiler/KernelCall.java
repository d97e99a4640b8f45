package isst.model.compiler;

/**
 * Runs a generated kernel on one workspace. It reports its iteration count to the kernel at
 * intervals, so that the kernel can switch to vector code.
 */
final class KernelCall implements Runnable {
  /** Iterations between reports. A report takes a lock, so frequent ones would block threads. */
  private static final int REPORT_EVERY = 1 << 12;

  private final Step.Generated step;
  private final Workspace workspace;
  private Kernel.Compiled code;
  private int unreported;

  KernelCall(Step.Generated step, Workspace workspace) {
    this.step = step;
    this.workspace = workspace;
    code = step.kernel().codeAfter(0);
  }

  @Override
  public void run() {
    int first = step.tiles()[workspace.tile];
    int count = step.tiles()[workspace.tile + 1] - first;
    code.run(workspace.memory, step.bindings(), first, count);
    unreported += count;
    if (unreported >= REPORT_EVERY) {
      code = step.kernel().codeAfter(unreported);
      unreported = 0;
    }
  }
}
