package isst.phase;

import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.Observation;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.input.Binary;
import isst.tempering.Ladder;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;

/**
 * One pass through a phase: a stretch of steps under one tuning, with a tally of its own.
 *
 * @param index the phase's place in the plan
 * @param number how many passes of this phase came before
 */
public record Pass(Plan plan, int index, int number, Tuning tuning) implements Binary.Writable {
  /**
   * The warm-up observes at its own interval, so that the settings under observe cannot move it.
   */
  private static final long OBSERVE_EVERY = 10;

  public Experiment experiment() {
    return plan.experiment();
  }

  public Phase phase() {
    return plan.phases().get(index);
  }

  public long steps() {
    return phase().steps(this);
  }

  public SumIndex sumIndex() {
    return phase().sumIndex(this);
  }

  public boolean isProduction() {
    return phase() instanceof Production;
  }

  /** Whether its walkers are new, rather than those of the pass before. */
  public boolean hasNewWalkers() {
    return number == 0 && (index == 0 || plan.phases().get(index - 1).discardsWalkers());
  }

  /** Returns the pass after this one of the warm-up, with what this one has learned. */
  public Pass next(Tally tally, Estimates estimates) {
    Tuning learned = phase().adapt(this, tally, estimates);
    return phase().repeats(this, tally, estimates)
        ? new Pass(plan, index, number + 1, learned)
        : new Pass(plan, index + 1, 0, learned);
  }

  /** Returns the first pass of the next phase, with nothing learned from this one. */
  public Pass skip() {
    return new Pass(plan, index + 1, 0, tuning);
  }

  /** Returns the sums of the warm-up: the energy at each node, and every column at the coldest. */
  SumIndex warmUpSums(Ladder ladder, boolean perLevel) {
    Experiment experiment = experiment();
    Observation observation =
        new Observation(
            new double[] {ladder.nodes()[ladder.size() - 1]},
            Math.min(OBSERVE_EVERY, Math.max(1, experiment.warmUp())),
            List.of(),
            Observation.EnergyWindow.EMPTY);
    return new SumIndex(
        experiment.walkers(),
        Experiment.columnsOf(experiment.model()),
        ladder,
        observation,
        perLevel,
        true,
        false);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeText(out, phase().name().toUpperCase(Locale.ROOT));
    out.writeInt(index + number);
    out.writeLong(isProduction() ? 0 : steps());
    out.writeBoolean(hasNewWalkers());
    tuning.write(out);
  }

  /** Reads what {@link #write} wrote, and refuses a pass that the plan does not have. */
  public static Pass read(ByteBuffer in, Plan plan) {
    String name = Binary.readText(in).toLowerCase(Locale.ROOT);
    int index = plan.phases().stream().map(Phase::name).toList().indexOf(name);
    int number =
        Binary.count(in.getInt() - Binary.count(index, Integer.MAX_VALUE), Integer.MAX_VALUE);
    long steps = in.getLong();
    boolean newWalkers = in.get() != 0;
    Pass pass = new Pass(plan, index, number, Tuning.read(in, plan.experiment()));
    Binary.require(
        newWalkers == pass.hasNewWalkers() && (pass.isProduction() || steps == pass.steps()));
    return pass;
  }
}
