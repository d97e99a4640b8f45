package isst.experiment;

import isst.density.Ladder;
import isst.estimate.Observation;
import isst.estimate.SumIndex;
import isst.input.Binary;
import isst.settings.StoppingRule;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;

/**
 * One pass through a phase: a fixed number of steps under one tuning.
 *
 * @param index the phase's place in the plan
 * @param number how many passes of this phase came before
 */
public record Pass(Plan plan, int index, int number, Tuning tuning) implements Binary.Writable {
  /** Refuses a pass that the plan does not have, as a damaged checkpoint may name. */
  public Pass {
    Binary.require(index >= 0 && index < plan.phases().size() && number >= 0);
  }

  public Experiment experiment() {
    return plan.experiment();
  }

  public Phase phase() {
    return plan.phases().get(index);
  }

  public long steps() {
    return phase().steps(this);
  }

  /**
   * Whether walkers move and are sampled in this pass. Only the search for wells does not sample.
   */
  public boolean isSampling() {
    return phase() instanceof SamplingPhase;
  }

  /** The phase of a pass that {@link #isSampling}. */
  public SamplingPhase sampling() {
    return (SamplingPhase) phase();
  }

  /** The sums of a pass that {@link #isSampling}. */
  public SumIndex sumIndex() {
    return sampling().sumIndex(this);
  }

  public boolean isProduction() {
    return phase() instanceof Production;
  }

  /** Whether its walkers are new, rather than those of the pass before. */
  public boolean hasNewWalkers() {
    return number == 0 && (index == 0 || plan.phases().get(index - 1).discardsWalkers());
  }

  /** Returns the first step after the given one at which the pass ends, or run.until is checked. */
  public long nextStop(long after) {
    return isProduction() && experiment().until().isPresent()
        ? Math.min(steps(), StoppingRule.nextCheck(after, experiment().observation().every()))
        : steps();
  }

  /** See {@link Sampler#negligibleLogWeight}. */
  public double negligibleLogWeight() {
    return experiment().sampler().negligibleLogWeight(this);
  }

  /** See {@link Sampler#preparation}. */
  public Map<String, Long> preparation() {
    return experiment().sampler().preparation(this);
  }

  /** Returns the pass that follows this one of the warm-up. */
  public Pass next(Adaptation learned) {
    return switch (learned.next()) {
      case BACK -> new Pass(plan, index - 1, 0, learned.tuning());
      case AGAIN -> new Pass(plan, index, number + 1, learned.tuning());
      case ONWARD -> new Pass(plan, index + 1, 0, learned.tuning());
    };
  }

  /** Returns this pass in an experiment that differs only in what it observes. */
  public Pass observedAs(Experiment other) {
    return new Pass(Plan.of(other), index, number, tuning);
  }

  /** Returns this pass under another tuning. */
  public Pass with(Tuning other) {
    return new Pass(plan, index, number, other);
  }

  /** Returns the sums of the warm-up: the energy at each node, and every column at the coldest. */
  public SumIndex warmUpSums(Ladder ladder, SumIndex.Option... options) {
    Experiment experiment = experiment();
    Observation observation =
        new Observation(
            new double[] {ladder.coldest()},
            false,
            experiment.sampler().warmUpObserveEvery(experiment),
            List.of(),
            Observation.EnergyWindow.EMPTY);
    return new SumIndex(
        experiment.walkers(),
        Experiment.columnsOf(experiment.model()),
        ladder,
        observation,
        EnumSet.of(SumIndex.Option.FIXED_MIXTURE, options));
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeText(out, phase().name());
    out.writeInt(index);
    out.writeInt(number);
    tuning.write(out);
  }

  /** Reads what {@link #write} wrote, and refuses a pass that the plan does not have. */
  public static Pass read(ByteBuffer in, Plan plan) {
    String name = Binary.readText(in);
    Pass pass =
        new Pass(
            plan,
            in.getInt(),
            in.getInt(),
            plan.first().tuning().read(in, plan.experiment().model()));
    Binary.require(pass.phase().name().equals(name));
    return pass;
  }
}
