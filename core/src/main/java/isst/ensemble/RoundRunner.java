package isst.ensemble;

import isst.estimate.Accumulator;
import isst.estimate.Layout;
import isst.simd.Lanes;
import java.util.List;
import java.util.stream.IntStream;

/** Advances batches of walkers through one round, and tallies what they see. For one thread. */
public final class RoundRunner {
  /** Beyond this an energy's square overflows, so it counts as not finite. */
  private static final double LARGEST_ENERGY = 1e150;

  private final Experiment experiment;
  private final Round round;
  private final Crew crew;
  private final Tally tally;
  private final Accumulator accumulator;

  private final long observeEvery;
  private final boolean production;
  private final Monitor monitor;

  /** Creates a runner with an empty tally. */
  public RoundRunner(Experiment experiment, Round round) {
    this.experiment = experiment;
    this.round = round;
    Stage stage = round.stage();
    Layout layout = new Recipe(experiment, stage.kind()).layout();
    crew = new Crew(experiment, stage);

    observeEvery = layout.observation().every();
    production = stage.kind() == Stage.Kind.PRODUCTION;

    double[] centre = stage.centre().length > 0 ? stage.centre() : firstWalkersStart(layout);
    tally = new Tally(layout, centre, round.to() / observeEvery);
    accumulator = new Accumulator(layout, centre, tally.closed, tally.open());
    monitor = new Monitor(experiment, crew, tally.totals);
  }

  /** The most walkers in a batch, on this machine. */
  public static int batchSize() {
    return Lanes.COUNT;
  }

  /** The tally of the batches so far. */
  public Tally tally() {
    return tally;
  }

  /** Returns new walkers with consecutive ids. */
  public List<Walker> newWalkers(int first, int count) {
    return IntStream.range(first, first + count)
        .mapToObj(id -> Walker.start(experiment.model(), experiment.seed(), id))
        .toList();
  }

  private double[] firstWalkersStart(Layout layout) {
    crew.load(newWalkers(0, 1), 0);
    double[] sample = crew.sample();
    return IntStream.range(Layout.ENERGY, layout.sampleRows())
        .mapToDouble(row -> sample[row * Lanes.COUNT])
        .map(value -> Double.isFinite(value) ? value : 0)
        .toArray();
  }

  /**
   * Advances one batch, whose walkers have consecutive ids, and returns them.
   *
   * @throws Divergence if a walker's energy stops being finite; the tally is then of no use
   */
  public List<Walker> advance(int first, List<Walker> walkers, SampleSink sink) {
    crew.load(walkers, round.from());
    requireFinite(first, round.from());
    accumulator.begin(
        first, round.from() / observeEvery, walkers.stream().map(Walker::waiting).toList());
    run(first, sink);
    if (recordsWeights()) {
      WeightRecords.recordLatest(tally, crew);
    }
    List<double[]> waiting = accumulator.end();
    return IntStream.range(0, walkers.size())
        .mapToObj(lane -> crew.unload(lane, waiting.get(lane)))
        .toList();
  }

  private void run(int first, SampleSink sink) {
    long sampleEvery = production ? experiment.sampleEvery() : 0;
    long nextObservation = nextMultiple(round.from(), observeEvery);
    long nextSample = sampleEvery > 0 ? nextMultiple(round.from(), sampleEvery) : -1;
    long nextMark = recordsWeights() ? Study.nextMark(round.from()) : -1;
    for (long step = round.from() + 1; step <= round.to(); step++) {
      crew.step();
      requireFinite(first, step);
      crew.tempering.weigh(step);
      if (step == nextObservation || step == nextSample) {
        double[] sample = crew.sample();
        if (step == nextObservation) {
          accumulator.add(sample);
          nextObservation += observeEvery;
        }
        if (step == nextSample) {
          sink.accept(sample, crew.batch);
          nextSample += sampleEvery;
        }
      }
      crew.tempering.advance(step);
      monitor.look(first, step);
      if (step == nextMark) {
        WeightRecords.recordMark(tally, crew, experiment.study(), first, step);
        nextMark = Study.nextMark(step);
      }
    }
  }

  private boolean recordsWeights() {
    return production && experiment.scheme().learning().isPerWalker();
  }

  private static long nextMultiple(long step, long interval) {
    return (step / interval + 1) * interval;
  }

  private void requireFinite(int first, long step) {
    for (int lane = 0; lane < crew.batch.walkers; lane++) {
      double energy = crew.batch.energy[lane];
      if (!(Math.abs(energy) < LARGEST_ENERGY)) {
        throw Divergence.of(
            first + lane, step, round.stage().kind(), energy, experiment.dynamics().timeStep());
      }
    }
  }
}
