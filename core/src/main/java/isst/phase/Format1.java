package isst.phase;

import isst.experiment.Experiment;
import isst.input.Binary;
import isst.tempering.RoundTripThresholds;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;

/** Reads a pass as format 1 stored it, when the integrator was BAOAB and the ladder was given. */
public final class Format1 {
  private Format1() {}

  /** Reads the start of a point. An array that is absent has no elements. */
  public static Pass readPass(ByteBuffer in, Plan plan) {
    String name = Binary.readText(in).toLowerCase(Locale.ROOT);
    int index = plan.phases().stream().map(Phase::name).toList().indexOf(name);
    int passesBefore = in.getInt();
    long steps = in.getLong();
    boolean newWalkers = in.get() != 0;
    Tuning initial = Tuning.initial(plan.experiment());
    Tuning tuning =
        initial
            .withLadder(
                initial.ladder(),
                Binary.readOptionalDoubles(in, initial.ladder().size())
                    .orElse(initial.logWeights()))
            .with(
                new RoundTripThresholds(in.getDouble(), in.getDouble()),
                Binary.readOptionalDoubles(in, columns(plan)));
    // Only learning had more than one pass.
    Pass pass =
        Pass.checked(plan, index, name.equals("learning") ? passesBefore - index : 0, tuning);
    Binary.require(
        pass.isProduction() || (steps == pass.steps() && newWalkers == pass.hasNewWalkers()));
    return pass;
  }

  /** Reads what scouts found, which came later in the point, and adds it to the pass. */
  public static Pass readScouted(ByteBuffer in, Pass pass) {
    Optional<double[]> means = Binary.readOptionalDoubles(in, columns(pass.plan()));
    Optional<double[]> variances = Binary.readOptionalDoubles(in, columns(pass.plan()));
    Binary.require(means.isPresent() == variances.isPresent());
    return means.isEmpty()
        ? pass
        : new Pass(
            pass.plan(),
            pass.index(),
            pass.number(),
            pass.tuning().with(new Moments(means.get(), variances.get())));
  }

  private static int columns(Plan plan) {
    return Experiment.columnsOf(plan.experiment().model()).size();
  }
}
