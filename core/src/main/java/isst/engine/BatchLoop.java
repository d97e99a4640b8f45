package isst.engine;

import isst.ensemble.BatchIntegrator;
import isst.ensemble.Tally;
import isst.ensemble.Walker;
import isst.estimate.Accumulator;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.model.Batch;
import isst.model.Model;
import isst.model.Trait;
import isst.phase.Pass;
import isst.simd.LaneArray;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** The map step: moves walkers through a round, a batch at a time, and tallies what they see. */
public final class BatchLoop {
  private final Round round;
  private final SumIndex index;
  private final WalkerStore store;
  private final BatchIntegrator integrator;
  private final Accumulator accumulator;
  private final LaneArray sample;

  private BatchLoop(Round round, WalkerStore store, BatchIntegrator integrator, Tally tally) {
    this.round = round;
    this.store = store;
    this.integrator = integrator;
    index = round.pass().sumIndex();
    accumulator = new Accumulator(index, tally.centre, tally.closed, tally.open());
    sample = new LaneArray(index.sampleRows());
  }

  /**
   * Advances the walkers whose ids are from {@code first} up to {@code end}, on this thread.
   *
   * @throws Divergence if a walker cannot go on
   * @throws CancellationException if the thread is interrupted
   */
  public static Tally advance(Round round, int first, int end, WalkerStore store)
      throws IOException {
    Pass pass = round.pass();
    SumIndex index = pass.sumIndex();
    double[] centre = pass.tuning().centre().orElseGet(() -> columnsAtStart(pass.experiment()));
    Tally tally = new Tally(index, centre, index.observationsIn(round.to()));
    try (BatchIntegrator integrator = pass.phase().integrator(pass, tally)) {
      BatchLoop loop = new BatchLoop(round, store, integrator, tally);
      int size = integrator.batch().width;
      for (int next = first; next < end; next += size) {
        loop.advanceBatch(next, Math.min(size, end - next));
      }
    }
    return tally;
  }

  private void advanceBatch(int first, int count) throws IOException {
    Experiment experiment = round.pass().experiment();
    List<Walker> walkers =
        round.startsWalkers()
            ? IntStream.range(first, first + count)
                .mapToObj(id -> Walker.start(experiment.model(), experiment.seed(), id))
                .toList()
            : store.read(first, count);
    integrator.load(first, walkers, round.from());
    accumulator.begin(
        first, index.observationsIn(round.from()), walkers.stream().map(Walker::waiting).toList());
    makeSteps();
    store.write(first, integrator.unload(accumulator.end()));
  }

  private void makeSteps() {
    long never = Long.MAX_VALUE;
    long observeEvery = index.observation().every();
    long keepEvery =
        round.pass().isProduction() ? round.pass().experiment().sampleEvery().orElse(never) : never;
    long nextObserved = (round.from() / observeEvery + 1) * observeEvery;
    long nextKept = (round.from() / keepEvery + 1) * keepEvery;
    for (long step = round.from() + 1; step <= round.to(); step++) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("The run was interrupted.");
      }
      integrator.step(step);
      if (step == nextObserved || step == nextKept) {
        integrator.sample(sample);
      }
      if (step == nextObserved) {
        accumulator.add(sample);
        nextObserved += observeEvery;
      }
      if (step == nextKept) {
        keepSample();
        nextKept += keepEvery;
      }
      integrator.endStep(step);
    }
  }

  private void keepSample() {
    Batch batch = integrator.batch();
    IntStream.range(0, batch.walkers)
        .forEach(lane -> store.keep(lane, sample.lane(lane), () -> batch.positionOf(lane)));
  }

  /** Until the warm-up has found a centre for the moments, the first walker's start serves. */
  private static double[] columnsAtStart(Experiment experiment) {
    Model model = experiment.model();
    if (model.is(Trait.EXTERNAL)) {
      // All tasks need the same centre, and another program may not give the same bits twice.
      return new double[Experiment.columnsOf(model).size()];
    }
    return Tally.finiteOrZero(model.observe(Walker.start(model, experiment.seed(), 0).position()));
  }
}
