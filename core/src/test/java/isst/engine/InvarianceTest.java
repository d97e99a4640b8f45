package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import isst.ensemble.BatchSampler;
import isst.ensemble.Walker;
import isst.ensemble.WalkerLanes;
import isst.ensemble.WalkerStore;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.model.Batch;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.RunResults;
import isst.settings.Setting;
import isst.simd.LaneArray;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must not show in the results, and what a step must not cost. */
class InvarianceTest {
  static Stream<String> methods() {
    return Stream.of(
        "isst pooled",
        "isst recurrence",
        "st nguyen per-level",
        "st pooled",
        "continuous-st pooled",
        "none none");
  }

  private static Trial small(String name, int walkers, long steps) {
    return Trial.named(name, steps)
        .set(Setting.WALKERS, (long) walkers)
        .set(Setting.WARM_UP, 300L)
        .set(Setting.OBSERVE_EVERY, 3L)
        .axis("m", "m", -0.5, 1, 9);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void roundsBatchesAndStoringChangeNoBit(String name) throws IOException {
    for (int walkers : new int[] {3, 37}) {
      Experiment shorter = small(name, walkers, 1_001).experiment();
      Experiment longer = small(name, walkers, 2_002).experiment();
      ChoppyBackend backend = new ChoppyBackend(walkers, 400);
      RunState progress = backend.finish(backend.finish(RunState.start(shorter), shorter), longer);
      assertThat(new RunResults(progress).tables())
          .isEqualTo(small(name, walkers, 2_002).run().tables());
    }
  }

  @Test
  void aRunStopsOnPrecisionAtTheSameStepHoweverItIsCut() {
    Trial trial = Trial.magnet(10, 10_000_000);
    trial
        .set(Setting.UNTIL_QUANTITY, "log_z")
        .set(Setting.UNTIL_ERROR, 0.01)
        .set(Setting.UNTIL_BETA, new double[] {3});
    RunState whole = trial.finish(1);
    assertThat(whole.productionSteps()).isLessThan(10_000_000);
    assertThat(whole.experiment().until().orElseThrow().worstError(whole.estimates()))
        .isBetween(0.005, 0.01);
    assertThat(ThreadBackend.run(trial.experiment(), 2, 777).productionSteps())
        .isEqualTo(whole.productionSteps());
  }

  /** A boxed vector is 80 bytes or more, so a mean under one byte means that no step has one. */
  @ParameterizedTest
  @MethodSource("methods")
  void theSteadyStateAllocatesNothing(String name) throws IOException {
    Trial trial = small(name, 2 * Batch.size(), 1_000_000).set(Setting.WARM_UP, 0L);
    if (name.contains("pooled")) {
      trial.weights(new double[trial.experiment().ladder().size()]);
    }
    Experiment experiment = trial.experiment();
    // Each walker opens a few more rows of sums in a longer run, so a wider batch needs more steps.
    long steps = 12_288L * Batch.size();
    double perStep = Double.POSITIVE_INFINITY;
    // The JIT compiles in the background, so wait for it.
    for (int attempt = 0; attempt < 30 && perStep >= 1; attempt++) {
      perStep = (allocated(experiment, 2 * steps) - allocated(experiment, steps)) / (double) steps;
      perStep = Math.abs(perStep);
    }
    assertThat(perStep).isLessThan(1);
  }

  /**
   * From β = 0 the prior is drawn from, and otherwise a fit at each end. The sums are left out,
   * because their quantile sketches keep opening bins for a long time.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void metropolisStepsAllocateNothing(double hot) {
    Formula prior = new Formula("prior", "normal(0, 3)");
    Model model =
        ExpressionModel.ofLikelihood(new Formula("likelihood", "-(x - 1)^2 - (x - y)^2"))
            .coordinate(Coordinate.scalar("x", "x").prior(prior))
            .coordinate(Coordinate.scalar("y", "y").prior(prior))
            .build();
    RunState end = new Trial(model, 1, hot, 1).finish(2);
    Pass pass = end.pass();
    assertThat(pass.tuning().density().exact()).hasSize(2);
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    LaneArray sample = new LaneArray(pass.sumIndex().sampleRows());
    int steps = 20_000;
    long bytes = Long.MAX_VALUE;
    try (WalkerLanes lanes = new WalkerLanes(model, end.tally())) {
      BatchSampler sampler = pass.sampling().open(pass, lanes, end.tally());
      lanes.load(0, Collections.nCopies(Batch.size(), Walker.start(model, 1, 0)), 0, sampler);
      // The JIT compiles in the background, so wait for it.
      for (int attempt = 0; attempt < 100 && bytes >= steps; attempt++) {
        long before = thread.getCurrentThreadAllocatedBytes();
        for (int step = attempt * steps + 1; step <= (attempt + 1) * steps; step++) {
          sampler.step(step);
          sampler.weigh(sample);
          sampler.endStep(step);
        }
        bytes = thread.getCurrentThreadAllocatedBytes() - before;
      }
    }
    assertThat(bytes).isLessThan(steps);
  }

  /** Returns the bytes that the second of two batches allocates. */
  private static long allocated(Experiment experiment, long steps) throws IOException {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    List<Long> totals = new ArrayList<>();

    Round round = RunState.start(experiment).nextRound(steps);
    round.map(
        0,
        2 * Batch.size(),
        new WalkerStore() {
          @Override
          public List<Walker> read(int first, int count) {
            throw new AssertionError("the walkers are new");
          }

          @Override
          public void write(int first, List<Walker> batch) {
            totals.add(thread.getCurrentThreadAllocatedBytes());
          }
        });
    return totals.get(1) - totals.get(0);
  }
}
