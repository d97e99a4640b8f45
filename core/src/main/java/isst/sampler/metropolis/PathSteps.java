package isst.sampler.metropolis;

import isst.density.End;
import isst.ensemble.Tally;
import isst.estimate.SumTable;
import isst.experiment.Tuning;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/** The steps of the {@link PathIntegrator} on the path to each end. */
record PathSteps(Step hot, Step cold) implements Tuning.State {
  static final PathSteps START = new PathSteps(Step.START, Step.START);

  /**
   * The fraction of its long steps that a path should accept. It is high because a rejection
   * reverses the momentum.
   */
  private static final double ACCEPTANCE = 0.8;

  /**
   * One path's steps.
   *
   * @param length the longest step, in radians
   * @param widest the largest standard deviation that the fit leaves after whitening
   */
  record Step(double length, double widest) {
    static final Step START = new Step(0.5, 2);

    Step {
      length = Math.max(1e-9, Math.min(PathIntegrator.LONGEST_STEP, length));
      widest = widest > 1 ? Math.min(widest, 100) : 1;
    }

    /** The momentum lasts about as long as a walker takes to cross the widest direction. */
    double persistence() {
      return StrictMath.exp(-length / widest);
    }
  }

  Step at(End end) {
    return end == End.HOT ? hot : cold;
  }

  PathSteps with(End end, Step step) {
    return end == End.HOT ? new PathSteps(step, cold) : new PathSteps(hot, step);
  }

  /**
   * Returns a step retuned from its acceptance at the last node of a path, where the misfit counts
   * in full.
   */
  static Step adapted(Step step, Tally tally, int lastNode) {
    SumTable stretches = tally.find(Leapfrog.STRETCHES);
    double count = stretches.value(lastNode, 0);
    SumTable counts = tally.find(Leapfrog.ACCEPTANCE);
    double length =
        count > 0
            ? step.length * StrictMath.exp(stretches.value(lastNode, 1) / count)
            : Proposals.adapted(
                step.length,
                counts.value(lastNode, Leapfrog.TRIED),
                counts.value(lastNode, Leapfrog.ACCEPTED),
                ACCEPTANCE);
    return new Step(length, step.widest);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    for (Step step : List.of(hot, cold)) {
      out.writeDouble(step.length);
      out.writeDouble(step.widest);
    }
  }

  @Override
  public PathSteps read(ByteBuffer in, Model model, int nodes) {
    return new PathSteps(
        new Step(in.getDouble(), in.getDouble()), new Step(in.getDouble(), in.getDouble()));
  }
}
