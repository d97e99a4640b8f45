package isst.model.compiler;

/** Runs a generated kernel on one machine, and tells it now and then how much it has been used. */
final class KernelCall implements Runnable {
  /** Seldom enough that threads do not wait for each other. */
  private static final int REPORT_EVERY = 1 << 12;

  private final Step.Generated step;
  private final Machine machine;
  private Kernel.Code code;
  private int unreported;

  KernelCall(Step.Generated step, Machine machine) {
    this.step = step;
    this.machine = machine;
    code = step.kernel().codeAfter(0);
  }

  @Override
  public void run() {
    int first = step.tiles()[machine.tile];
    int count = step.tiles()[machine.tile + 1] - first;
    code.run(machine.memory, step.places(), first, count);
    unreported += count;
    if (unreported >= REPORT_EVERY) {
      code = step.kernel().codeAfter(unreported);
      unreported = 0;
    }
  }
}
