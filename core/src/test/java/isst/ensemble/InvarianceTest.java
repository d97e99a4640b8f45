package isst.ensemble;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import isst.estimate.Histogram;
import isst.input.Binary;
import isst.results.Findings;
import isst.simd.Lanes;
import isst.tempering.Scheme;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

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
    Trial trial = Trial.named(name, steps);
    trial.walkers = walkers;
    trial.warmUp = 300;
    trial.every = 3;
    trial.histograms = List.of(new Histogram("m", List.of(new Histogram.Axis(1, -0.5, 1, 9))));
    return trial;
  }

  @ParameterizedTest
  @MethodSource("methods")
  void roundsBatchesAndStoringChangeNoBit(String name) {
    for (int walkers : new int[] {3, 37}) {
      Experiment shorter = small(name, walkers, 1_001).experiment();
      Experiment longer = small(name, walkers, 2_002).experiment();
      Random random = new Random(walkers);
      List<Walker> state = new ArrayList<>(Collections.nCopies(walkers, null));
      Progress progress = new Progress(shorter);
      for (Experiment experiment : List.of(shorter, longer)) {
        do {
          progress = Progress.read(ByteBuffer.wrap(Binary.bytesOf(progress)), experiment);
          Round round = progress.nextRound(1 + random.nextInt(400));
          progress.add(round, advanceInPieces(experiment, round, state, random));
        } while (!progress.isFinished());
      }
      assertThat(new Findings(progress).tables())
          .isEqualTo(small(name, walkers, 2_002).run().tables());
    }
  }

  /** Cuts the walkers into batches anywhere, stores each, and merges their tallies in any order. */
  private static Tally advanceInPieces(
      Experiment experiment, Round round, List<Walker> state, Random random) {
    List<Tally> tallies = new ArrayList<>();
    for (int first = 0; first < state.size(); ) {
      int count = Math.min(state.size() - first, 1 + random.nextInt(Lanes.COUNT));
      RoundRunner runner = new RoundRunner(experiment, round);
      List<Walker> batch =
          round.startsWalkers()
              ? runner.newWalkers(first, count)
              : state.subList(first, first + count);
      for (Walker walker : runner.advance(first, batch, SampleSink.NONE)) {
        state.set(first++, Walker.read(ByteBuffer.wrap(Binary.bytesOf(walker))));
      }
      tallies.add(Tally.read(ByteBuffer.wrap(Binary.bytesOf(runner.tally()))));
    }
    Collections.shuffle(tallies, random);
    tallies.stream().skip(1).forEach(tallies.get(0)::addWalkers);
    return tallies.get(0);
  }

  @Test
  void aRunStopsOnPrecisionAtTheSameStepHoweverItIsCut() {
    Trial trial = Trial.magnet(10, 10_000_000);
    trial.until = new Precision(Precision.LOG_Z, new int[] {4}, 0.01);
    Progress whole = new LocalRun(trial.experiment(), 1).run(Long.MAX_VALUE);
    assertThat(whole.productionSteps()).isLessThan(trial.steps);
    assertThat(trial.until.worstError(whole.estimates())).isBetween(0.005, 0.01);
    assertThat(new LocalRun(trial.experiment(), 2).run(777).productionSteps())
        .isEqualTo(whole.productionSteps());
  }

  /** A boxed vector is 80 bytes or more, so a mean under one byte means that no step has one. */
  @ParameterizedTest
  @MethodSource("methods")
  void theSteadyStateAllocatesNothing(String name) {
    Trial trial = small(name, Lanes.COUNT, Long.MAX_VALUE);
    trial.warmUp = 0;
    trial.logWeights =
        trial.learning == Scheme.Learning.POOLED ? new double[trial.ladder.size()] : null;
    Experiment experiment = trial.experiment();
    double perStep = Double.POSITIVE_INFINITY;
    // The JIT compiles in the background, so wait for it.
    for (int attempt = 0; attempt < 30 && perStep >= 1; attempt++) {
      perStep = (allocated(experiment, 2 * 98_304) - allocated(experiment, 98_304)) / 98_304.0;
      perStep = Math.abs(perStep);
    }
    assertThat(perStep).isLessThan(1);
  }

  private static long allocated(Experiment experiment, long steps) {
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    RoundRunner runner = new RoundRunner(experiment, new Progress(experiment).nextRound(steps));
    List<Walker> walkers = runner.newWalkers(0, Lanes.COUNT);
    // The first pass makes the rows of sums.
    runner.advance(0, walkers, SampleSink.NONE);
    long before = thread.getCurrentThreadAllocatedBytes();
    runner.advance(0, walkers, SampleSink.NONE);
    return thread.getCurrentThreadAllocatedBytes() - before;
  }
}
