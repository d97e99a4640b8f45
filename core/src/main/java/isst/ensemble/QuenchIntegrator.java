package isst.ensemble;

import isst.dynamics.WalkerSeed;
import isst.experiment.Experiment;
import isst.fitting.Draw;
import isst.fitting.Quench;
import isst.input.InputException;
import isst.model.Batch;
import isst.model.Evaluator;
import isst.model.Randomness;
import isst.simd.LaneArray;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Looks for wells, and leaves the walkers as they are. In each step, each of the first few walkers
 * makes one whole {@link Quench}.
 */
public final class QuenchIntegrator implements BatchIntegrator, Quench.Surface {
  /** The most walkers that take part. */
  private static final int SEARCHERS = 32;

  private final Experiment experiment;
  private final int count;
  private final Starts starts;
  private final Tally tally;
  private final Batch batch;
  private final Evaluator evaluator;
  private final LaneArray observables;
  private List<Walker> walkers = List.of();
  private int first;

  /** Where quenches start. */
  public interface Starts {
    /** Returns the quench with a number, given the position of the walker that makes it. */
    Quench of(int number, double[] position, Randomness random);
  }

  /** Prepares for so many quenches. */
  public QuenchIntegrator(Experiment experiment, int count, Starts starts, Tally tally) {
    this.experiment = experiment;
    this.count = count;
    this.starts = starts;
    this.tally = tally;
    batch = new Batch(experiment.model().dimension());
    evaluator = experiment.model().base().newEvaluator();
    observables = new LaneArray(experiment.model().base().observables().size());
  }

  /** Returns the steps that so many quenches take. */
  public static long steps(Experiment experiment, int count) {
    return 1L + Math.max(0, count - 1) / searchers(experiment);
  }

  private static int searchers(Experiment experiment) {
    return Math.min(SEARCHERS, experiment.walkers());
  }

  @Override
  public Batch batch() {
    return batch;
  }

  @Override
  public void load(int first, List<Walker> walkers, long stepsMade) {
    this.first = first;
    this.walkers = walkers;
  }

  @Override
  public void step(long step) {
    int searchers = searchers(experiment);
    int firstNumber = (int) (step - 1) * searchers + first;
    int making = Math.min(Math.min(walkers.size(), searchers - first), count - firstNumber);
    // Walkers' own streams have the ids from zero up.
    List<Randomness> streams =
        IntStream.range(0, making)
            .<Randomness>mapToObj(i -> new WalkerSeed(experiment.seed(), -1 - firstNumber - i))
            .toList();
    List<Quench> quenches =
        IntStream.range(0, making)
            .mapToObj(i -> starts.of(firstNumber + i, walkers.get(i).position(), streams.get(i)))
            .toList();
    Quench.descend(quenches, this);
    for (int i = 0; i < making; i++) {
      long number = (long) firstNumber + i;
      quenches
          .get(i)
          .well(this, streams.get(i))
          .ifPresent(well -> tally.points.put(number, well.packed()));
    }
  }

  @Override
  public List<Quench.Probe> at(List<double[]> positions) {
    tally.checks.row(0).add(Tally.TRIED, positions.size());
    List<Quench.Probe> probes = new ArrayList<>();
    for (int from = 0; from < positions.size(); from += Batch.size()) {
      probes.addAll(
          probe(positions.subList(from, Math.min(positions.size(), from + Batch.size()))));
    }
    return probes;
  }

  /** Quenches go where walkers never do, so a user's class may throw there. That ends no run. */
  private List<Quench.Probe> probe(List<double[]> positions) {
    double[] none = new double[batch.dimension];
    try {
      batch.load(positions, (position, lane) -> batch.set(lane, position, none));
      evaluator.wrap(batch);
      evaluator.evaluate(batch);
      evaluator.observe(batch, observables.values);
      return IntStream.range(0, positions.size()).mapToObj(this::read).toList();
    } catch (InputException outsideItsDomain) {
      return positions.size() == 1
          ? List.of(
              new Quench.Probe(new Draw(Double.NaN, 0, 0, positions.get(0), none, none), none))
          : positions.stream().flatMap(position -> probe(List.of(position)).stream()).toList();
    }
  }

  private Quench.Probe read(int lane) {
    return new Quench.Probe(
        new Draw(
            batch.energy[lane],
            batch.untemperedEnergy[lane],
            0,
            batch.positionOf(lane),
            batch.of(batch.gradient, lane),
            batch.of(batch.untemperedGradient, lane)),
        DoubleStream.concat(
                DoubleStream.of(batch.energy[lane]), Arrays.stream(observables.lane(lane)))
            .toArray());
  }

  @Override
  public void sample(LaneArray sample) {
    sample.fill(0);
  }

  @Override
  public void endStep(long step) {}

  @Override
  public List<Walker> unload(List<double[]> waiting) {
    return IntStream.range(0, walkers.size())
        .mapToObj(i -> walkers.get(i).withWaiting(waiting.get(i)))
        .toList();
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
