package isst.phase;

import isst.dynamics.Baoab;
import isst.dynamics.Proposals;
import isst.ensemble.BatchIntegrator;
import isst.ensemble.PointTable;
import isst.ensemble.QuenchIntegrator;
import isst.ensemble.Tally;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.fitting.Quench;
import isst.fitting.Scales;
import isst.fitting.Well;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Looks for wells that the walkers may miss, by minimising βV + U from the steepest points that
 * they met, from other draws, and from positions scattered far around them. The walkers do not
 * move.
 *
 * @param scattered how many quenches start from scattered positions
 */
record Quenching(int scattered) implements Phase {
  /** How far positions are scattered, in units of the hot end's scales. */
  private static final double[] SPREADS = {0, 3, 10, 30, 100};

  /** The steps of a warm-up, over all walkers, that pay for one quench. */
  private static final long STEPS_PER_QUENCH = 1_000;

  /** The most numbers in all the wells' matrices, which travel with the tally. */
  private static final int MOST_NUMBERS = 1_000_000;

  @Override
  public String name() {
    return "quenching";
  }

  private int count(Pass pass) {
    Experiment experiment = pass.experiment();
    int d = experiment.model().dimension();
    double affordable =
        Math.min(
            (double) experiment.warmUp() * experiment.walkers() / STEPS_PER_QUENCH,
            MOST_NUMBERS / (double) (d * d));
    return (int)
        Math.min(pass.tuning().search().starts().size() + scattered, Math.max(8, affordable));
  }

  @Override
  public long steps(Pass pass) {
    return QuenchIntegrator.steps(pass.experiment(), count(pass));
  }

  @Override
  public SumIndex sumIndex(Pass pass) {
    return pass.warmUpSums(MetropolisPasses.coldest(pass.tuning()), false);
  }

  @Override
  public BatchIntegrator integrator(Pass pass, Tally tally) {
    Experiment experiment = pass.experiment();
    Tuning tuning = pass.tuning();
    Scales scales =
        tuning.proposals().map(Proposals::scales).orElseGet(() -> scalesOfBaoab(experiment));
    double hot =
        tuning.proposals().isPresent() ? tuning.ladder().nodes()[0] : tuning.ladder().betaMin();
    double cold =
        tuning.proposals().isPresent() ? tuning.ladder().coldest() : tuning.ladder().betaMax();
    boolean seeksHotWells =
        experiment.model().exactPrior().isEmpty() || hot > 0 || tuning.proposals().isEmpty();
    List<double[]> starts = tuning.search().starts();
    QuenchIntegrator.Starts choice =
        (number, position, random) -> {
          if (number < starts.size()) {
            return new Quench(starts.get(number), cold, scales, scales.coldest());
          }
          double spread = SPREADS[number % SPREADS.length];
          double[] start =
              scales.colour(
                  0,
                  DoubleStream.generate(() -> spread * random.normal())
                      .limit(position.length)
                      .toArray());
          Arrays.setAll(start, k -> start[k] + position[k]);
          return seeksHotWells && number % 2 == 0
              ? new Quench(start, hot, scales, 0)
              : new Quench(start, cold, scales, scales.coldest());
        };
    return new QuenchIntegrator(experiment, count(pass), choice, tally);
  }

  /** A sound time step moves a walker about a fifth of the way across its well. */
  private static Scales scalesOfBaoab(Experiment experiment) {
    Baoab baoab = experiment.baoab().orElseThrow();
    return Scales.of(
        Arrays.stream(experiment.model().masses())
            .map(mass -> 5 * baoab.timeStep() / Math.sqrt(mass * baoab.referenceBeta()))
            .toArray());
  }

  @Override
  public Lesson learn(Pass pass, Tally tally, Estimates estimates) {
    Search old = pass.tuning().search();
    Stream<Well> found =
        tally.points.points().stream()
            .map(packed -> Well.of(packed, pass.experiment().model().dimension()));
    long evaluations = old.evaluations() + (long) tally.checks.row(0).value(Tally.TRIED);
    return Lesson.done(
        pass.tuning()
            .with(
                new Search(
                    new PointTable(),
                    List.of(),
                    Well.distinct(Stream.concat(old.wells().stream(), found)),
                    evaluations)));
  }

  @Override
  public boolean movesWalkers() {
    return false;
  }
}
