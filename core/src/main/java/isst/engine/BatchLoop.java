package isst.engine;

import isst.ensemble.BatchSampler;
import isst.ensemble.Cancellation;
import isst.ensemble.DrawSchedule;
import isst.ensemble.Tally;
import isst.ensemble.Walker;
import isst.ensemble.WalkerLanes;
import isst.ensemble.WalkerStore;
import isst.estimate.Accumulator;
import isst.estimate.SumIndex;
import isst.experiment.ElementCentre;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.model.Model;
import isst.model.Trait;
import isst.search.Census;
import isst.simd.LaneArray;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Moves walkers through a round of sampling, a batch at a time, and tallies what they see. */
final class BatchLoop {
  private final Round round;
  private final Pass pass;
  private final SumIndex index;
  private final WalkerStore store;
  private final WalkerLanes lanes;
  private final Tally tally;
  private final BatchSampler sampler;
  private final Accumulator accumulator;
  private final Optional<Census> census;
  private final DrawSchedule kept;
  private final LaneArray sample;
  private final Accumulator.Meter meter;

  private BatchLoop(Round round, WalkerStore store, WalkerLanes lanes, Tally tally) {
    this.round = round;
    this.store = store;
    this.lanes = lanes;
    this.tally = tally;
    pass = round.pass();
    index = pass.sumIndex();
    sampler = pass.sampling().open(pass, lanes, tally);
    accumulator =
        new Accumulator(
            index, tally.centre, pass.negligibleLogWeight(), tally.closed, tally.open());
    census = Census.of(pass, tally);
    kept = pass.sampling().keptSamples(pass);
    sample = new LaneArray(index.sampleRows());
    meter = values -> lanes.evaluator.observeElements(lanes.batch, values);
  }

  /**
   * Advances the walkers whose ids are from {@code first} up to {@code end}, on this thread.
   *
   * @throws isst.ensemble.Divergence if a walker cannot go on
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   */
  static Tally advance(Round round, int first, int end, WalkerStore store) throws IOException {
    Pass pass = round.pass();
    SumIndex index = pass.sumIndex();
    Tally tally = new Tally(index, centreOf(pass, index), index.observationsIn(round.to()));
    try (WalkerLanes lanes = new WalkerLanes(pass.experiment().model(), tally)) {
      BatchLoop loop = new BatchLoop(round, store, lanes, tally);
      int size = lanes.batch.width;
      for (int next = first; next < end; next += size) {
        loop.advanceBatch(next, Math.min(size, end - next));
      }
    }
    return tally;
  }

  private void advanceBatch(int first, int count) throws IOException {
    Experiment experiment = pass.experiment();
    List<Walker> walkers =
        round.startsWalkers()
            ? IntStream.range(first, first + count)
                .mapToObj(id -> Walker.start(experiment.model(), experiment.seed(), id))
                .toList()
            : store.read(first, count);
    lanes.load(first, walkers, round.from(), sampler);
    accumulator.begin(
        first, index.observationsIn(round.from()), walkers.stream().map(Walker::waiting).toList());
    makeSteps();
    sampler.end();
    store.write(first, lanes.unload(accumulator.end()));
  }

  private void makeSteps() {
    long observeEvery = index.observation().every();
    long nextObserved = (round.from() / observeEvery + 1) * observeEvery;
    long nextKept = kept.nextAfter(round.from());
    for (long step = round.from() + 1; step <= round.to(); step++) {
      Cancellation.check();
      sampler.step(step);
      if (step == nextObserved || step == nextKept) {
        sampler.weigh(sample);
        lanes.observe(sample);
      }
      if (step == nextObserved) {
        if (census.isPresent()) {
          census.get().add(step, lanes, sample);
        }
        if (ElementCentre.isSoughtAt(pass, index, step)) {
          offerCentres();
        }
        accumulator.add(sample, meter);
        nextObserved += observeEvery;
      }
      if (step == nextKept) {
        long now = step;
        IntStream.range(0, kept.lanesIn(lanes)).forEach(lane -> keep(lane, now));
        nextKept = kept.nextAfter(step);
      }
      sampler.endStep(step);
    }
  }

  /** Production's samples go to the run's files, and the warm-up's to the tally. */
  private void keep(int lane, long step) {
    if (pass.isProduction()) {
      store.keep(lane, sample.lane(lane), () -> lanes.batch.positionOf(lane));
    } else {
      pass.sampling().keep(pass, tally, lanes.first() + lane, step, sample.lane(lane));
    }
  }

  private void offerCentres() {
    LaneArray elements = new LaneArray(pass.experiment().model().elements().size());
    meter.measure(elements.values);
    for (int lane = 0; lane < lanes.batch.walkers; lane++) {
      ElementCentre.offer(tally, index.ladder().coldest(), sample.lane(lane), elements.lane(lane));
    }
  }

  /** Returns the centre of each column, and then of each element that the pass observes. */
  private static double[] centreOf(Pass pass, SumIndex index) {
    double[] columns = pass.tuning().centre().orElseGet(() -> columnsAtStart(pass.experiment()));
    return index.observation().elements().isEmpty()
        ? columns
        : DoubleStream.concat(
                Arrays.stream(columns),
                Arrays.stream(pass.tuning().get(ElementCentre.class).values()))
            .toArray();
  }

  /**
   * Returns the columns at walker 0's start: the centre for moments until the warm-up finds a
   * better one.
   */
  private static double[] columnsAtStart(Experiment experiment) {
    Model model = experiment.model();
    if (model.is(Trait.EXTERNAL)) {
      // All tasks need the same centre, and another program may not give the same bits twice.
      return new double[Experiment.columnsOf(model).size()];
    }
    return Tally.finiteOrZero(model.observe(Walker.start(model, experiment.seed(), 0).position()));
  }
}
