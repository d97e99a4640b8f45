package isst.migration;

import isst.density.SampledDensity;
import isst.ensemble.PointTable;
import isst.ensemble.RoundTrips;
import isst.ensemble.Tally;
import isst.estimate.SumTable;
import isst.estimate.Sums;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.experiment.Tuning;
import isst.fitting.Fit;
import isst.fitting.Folding;
import isst.fitting.Matrices;
import isst.fitting.StudentMixture;
import isst.fitting.Well;
import isst.holding.Holding;
import isst.input.Binary;
import isst.sampler.langevin.LangevinMonitor;
import isst.sampler.langevin.ScoutMoments;
import isst.sampler.langevin.StepErrorMonitor;
import isst.sampler.langevin.tempering.RoundTripThresholds;
import isst.sampler.metropolis.Leapfrog;
import isst.sampler.metropolis.Metropolis;
import isst.sampler.metropolis.MetropolisSampler;
import isst.sampler.metropolis.Positions;
import isst.sampler.metropolis.Proposals;
import isst.search.FoundWells;
import isst.search.Hopping;
import isst.search.Search;
import isst.search.SteepestPoints;
import isst.windows.FlatteningState;
import isst.windows.WindowPhase;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/**
 * Reads a run's state in formats 1 to 3, whose layouts are in docs/reference/formats.md. They mix
 * the fields of both samplers, so this is the one class that must know which sampler a run has.
 */
public final class OldFormats {
  /** The phases that these formats did not have, and that their indexes do not count. */
  private static final Set<String> LATER_PHASES = Set.of(Holding.NAME, Hopping.NAME);

  private final ByteBuffer in;
  private final Plan plan;

  /** For each phase that these formats had, in order, its place in today's plan. */
  private final int[] places;

  private final int format;
  private final boolean metropolis;
  private final Tuning initial;
  private final int dimension;
  private final int columns;

  /** Prepares to read a state of an experiment that has a plan. */
  public OldFormats(ByteBuffer in, Plan plan, int format) {
    this.in = in;
    this.plan = plan;
    this.format = format;
    places =
        IntStream.range(0, plan.phases().size())
            .filter(place -> !LATER_PHASES.contains(plan.phases().get(place).name()))
            .toArray();
    initial = plan.first().tuning();
    metropolis = plan.experiment().sampler() instanceof Metropolis;
    dimension = plan.experiment().model().dimension();
    columns = Experiment.columnsOf(plan.experiment().model()).size();
  }

  /** Reads the state. */
  public StoredState read() {
    Pass pass = format == 1 ? readFirstPass() : readPass();
    long step = in.getLong();
    long earlierSteps = in.getLong();
    if (format == 1) {
      pass = pass.with(pass.tuning().with(read(ScoutMoments.NONE, 0)));
    }
    if (step == 0) {
      // A run that had made no round starts with today's first phase.
      boolean unstarted = pass.index() == places[0] && pass.number() == 0;
      return new StoredState(unstarted ? plan.first() : pass, step, earlierSteps, Optional.empty());
    }
    double[] centre = Binary.readDoubles(in);
    Sums closed = Sums.read(in, format);
    SumTable totals = SumTable.read(in, format);
    Tally tally = Tally.readUnnamed(centre, closed, in, format);
    SumTable checks = format > 1 ? SumTable.read(in, format) : new SumTable(4);
    PointTable points = format > 1 ? PointTable.read(in) : new PointTable();
    tally.points(SteepestPoints.TABLE).addAll(format > 1 ? PointTable.read(in) : new PointTable());
    Binary.require(totals.width() == 4 && checks.width() == 4);
    if (!pass.isSampling()) {
      PointTable wells = new PointTable();
      int own = Experiment.columnsOf(plan.experiment().model().base()).size();
      points.forEach((key, well) -> wells.put(key, Matrices.join(well, Well.unknown(own))));
      FoundWells found = new FoundWells(wells, Folding.NONE, (long) checks.value(0, 0));
      Tuning tuning = pass.tuning().with(pass.tuning().get(Search.class).plus(found));
      return new StoredState(pass.with(tuning), step, earlierSteps, Optional.empty());
    }
    copy(totals, tally.sums(RoundTrips.COUNT), group -> 0, 0);
    if (metropolis) {
      copy(checks, tally.sums(Leapfrog.ACCEPTANCE), node -> node, 0, 1);
    } else {
      copy(totals, tally.sums(LangevinMonitor.READINGS), group -> 0, 1, 2, 3);
      copy(checks, tally.sums(StepErrorMonitor.ERRORS), kind -> kind, 0, 2, 3);
    }
    points.forEach(
        (key, point) ->
            tally.points(key < 0 ? WindowPhase.SAMPLES : MetropolisSampler.DRAWS).put(key, point));
    return new StoredState(pass, step, earlierSteps, Optional.of(tally));
  }

  /** Adds the sums at some places of each old row to the successive places of a new row. */
  private static void copy(SumTable from, SumTable to, LongUnaryOperator newKey, int... places) {
    for (long key : from.keys()) {
      for (int place = 0; place < places.length; place++) {
        to.row(newKey.applyAsLong(key)).add(place, from.row(key), places[place]);
      }
    }
  }

  /** In format 1 the sampler was always Langevin dynamics, on a given ladder. */
  private Pass readFirstPass() {
    String name = Binary.readText(in).toLowerCase(Locale.ROOT);
    int index = indexOf(name, 0);
    int passesBefore = in.getInt();
    long steps = in.getLong();
    boolean newWalkers = in.get() != 0;

    double[] logWeights =
        Binary.readOptionalDoubles(in, initial.ladder().size()).orElse(initial.logWeights());
    Tuning tuning =
        initial
            .withLadder(initial.ladder(), logWeights)
            .with(read(initial.get(RoundTripThresholds.class), 0));
    tuning = new Tuning(tuning.density(), Binary.readOptionalDoubles(in, columns), tuning.states());
    // Only learning had more than one pass.
    Pass pass =
        new Pass(plan, places[index], name.equals("learning") ? passesBefore - index : 0, tuning);
    Binary.require(
        pass.isProduction() || (steps == pass.steps() && newWalkers == pass.hasNewWalkers()));
    return pass;
  }

  private Pass readPass() {
    String name = Binary.readText(in);
    int stored = in.getInt();
    // Metropolis runs with windows may have been stored with fewer phases before this one.
    int index = indexOf(name, stored);
    Binary.require(index == stored || plan.experiment().along().isPresent());
    return new Pass(plan, places[index], in.getInt(), readTuning());
  }

  /** Returns the old index of the first phase with a name, from an index on. */
  private int indexOf(String name, int from) {
    return IntStream.range(Math.max(0, from), places.length)
        .filter(index -> plan.phases().get(places[index]).name().equals(name))
        .findFirst()
        .orElseThrow(IllegalArgumentException::new);
  }

  /** Reads a state of the same class as the given one, whose layout has not changed. */
  private Tuning.State read(Tuning.State like, int nodes) {
    return like.read(in, plan.experiment().model(), nodes);
  }

  private Tuning readTuning() {
    SampledDensity density = Tuning.of(plan.experiment()).density().readLadder(in);
    RoundTripThresholds thresholds = new RoundTripThresholds(in.getDouble(), in.getDouble());
    Optional<double[]> centre = Binary.readArrays(in, columns).stream().findFirst();
    ScoutMoments scouts =
        Binary.readOptional(in, bytes -> Binary.readArrays(bytes, columns))
            .map(both -> new ScoutMoments(both.get(0), both.get(1)))
            .orElse(ScoutMoments.NONE);
    Tuning tuning =
        initial.with(
            new Search(
                PointTable.read(in),
                Binary.readArrays(in, dimension),
                Binary.readList(in, bytes -> Well.readUpToShape(bytes, dimension)),
                Folding.NONE,
                in.getLong(),
                FoundWells.none()));
    int nodes = density.tempered().ladder().size();
    if (metropolis) {
      tuning = tuning.with(read(initial.get(Proposals.class), nodes));
      density = density.readExact(in, bytes -> Fit.of(StudentMixture.read(bytes, dimension)));
    }
    Tuning.State positions = read(Positions.NONE, nodes);
    tuning = metropolis ? tuning.with(positions) : tuning.with(thresholds).with(scouts);
    if (density.windows().isPresent()) {
      density = density.readWindows(in);
      tuning = tuning.with(read(FlatteningState.START, nodes));
    }
    return new Tuning(density, centre, tuning.states());
  }
}
