package isst.search;

import isst.density.End;
import isst.density.SampledDensity;
import isst.diagnostics.Diagnostic;
import isst.experiment.Adaptation;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.experiment.PriorReach;
import isst.experiment.Tuning;
import isst.fitting.Draw;
import isst.fitting.Elimination;
import isst.fitting.Gaussian;
import isst.fitting.Scales;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The search for the modes of a large model. It is the {@link Hopping} of a small one, on a {@link
 * Slice} through the heaviest mode that is known.
 *
 * @param slice empty until the first mode has been fitted
 * @param search the wells of the slice
 * @param tried the centres of the {@link Rivals} in which walkers have been put
 * @param slices how many slices there have been, this one included
 * @param isFinished whether this slice has been searched to the end
 */
public record SliceSearch(
    Optional<Slice> slice,
    Search search,
    Hops hops,
    List<double[]> tried,
    int slices,
    boolean isFinished)
    implements Tuning.State {
  /** The phase to run on {@link #onSlice}. */
  public static final Hopping HOPPING =
      new Hopping(
          tuning ->
              new Quenching.Targets(
                  tuning.get(SliceSearch.class).scales(),
                  OptionalDouble.empty(),
                  tuning.ladder().coldest()),
          tuning -> tuning.get(SliceSearch.class).slice.orElseThrow().margin());

  private static final int MAX_SLICES = 8;

  /** The number of draws from the prior from which hops take each coordinate's distribution. */
  private static final int HOT_DRAWS = 2_000;

  public static SliceSearch none() {
    return new SliceSearch(Optional.empty(), Search.none(), Hops.NONE, List.of(), 0, false);
  }

  private Scales scales() {
    Slice own = slice.orElseThrow();
    return Scales.of(own.project(own.widths()));
  }

  /**
   * Returns a new search through the heaviest mode, unless this one goes through a mode that still
   * has real mass.
   *
   * @param draws those to which the heaviest mode was fitted
   */
  public SliceSearch following(List<Draw> draws, Elimination elimination, Pass pass) {
    if (slices == MAX_SLICES || (slice.isPresent() && passesThroughRealMass(pass.tuning()))) {
      return this;
    }
    Model model = pass.experiment().model().base();
    Slice next = Slicing.of(model, draws, pass.tuning().ladder().coldest(), elimination);
    List<double[]> hot =
        Slicing.hotDraws(model, next.through()).limit(HOT_DRAWS).map(next::project).toList();
    return new SliceSearch(
        Optional.of(next),
        Search.none(),
        Hops.NONE.withMarginalsOf(hot),
        List.of(),
        slices + 1,
        false);
  }

  private boolean passesThroughRealMass(Tuning tuning) {
    List<Gaussian> modes = FittedModes.gaussiansOf(tuning);
    double[] weights = tuning.density().path(End.COLD).orElseThrow().modeWeights();
    return IntStream.range(0, weights.length)
        .anyMatch(
            k ->
                weights[k] > KnownMass.REAL
                    && Rivals.passesThrough(slice.orElseThrow(), modes.get(k)));
  }

  /** Returns a pass as it would be if the slice were the model. All slices share run.search. */
  public Pass onSlice(Pass pass) {
    long earlier = pass.tuning().get(Search.class).spent() - search.spent();
    return onSlice(pass, pass.experiment().search() - earlier);
  }

  private Pass onSlice(Pass pass, long budget) {
    Tuning outer = pass.tuning();
    Experiment experiment = pass.experiment().searching(slice.orElseThrow(), budget);
    Tuning tuning =
        new Tuning(SampledDensity.at(outer.ladder().coldest()), Optional.empty(), Map.of())
            .with(search.plus(outer.get(Search.class).found()))
            .with(hops)
            .with(outer.get(PriorReach.class))
            .with(this);
    return new Pass(
        new Plan(experiment, pass.plan().phases()), pass.index(), pass.number(), tuning);
  }

  /** Returns the tuning after a pass of hops on the slice, and whether to make another. */
  public Adaptation learn(Pass pass) {
    Adaptation learned = HOPPING.learn(onSlice(pass));
    SliceSearch after =
        new SliceSearch(
            slice,
            learned.tuning().get(Search.class),
            learned.tuning().get(Hops.class),
            tried,
            slices,
            !learned.repeats());
    return new Adaptation(
        pass.tuning().with(after).with(pass.tuning().get(Search.class).withCostOnly()),
        learned.next());
  }

  /** Compares the slice's wells with the modes that a tuning has fitted. */
  public Rivals rivalsIn(Tuning tuning) {
    return new Rivals(this, FittedModes.gaussiansOf(tuning));
  }

  /** Returns this search once walkers have been put at the centres of some rivals. */
  public SliceSearch trying(List<Gaussian> rivals) {
    Stream<double[]> more =
        rivals.stream().map(rival -> slice.orElseThrow().project(rival.centre()));
    return new SliceSearch(
        slice, search, hops, Stream.concat(tried.stream(), more).toList(), slices, isFinished);
  }

  /** Whether the search has had to leave out a heavy rival, or the slice of the heaviest mode. */
  public boolean hasLeftModes(Tuning tuning) {
    return rivalsIn(tuning).areHeavy() || (slices == MAX_SLICES && !passesThroughRealMass(tuning));
  }

  /**
   * Checks that the last search ended because it was done. It uses the whole of run.search, so that
   * the advice names the user's setting.
   */
  public Optional<Diagnostic> check(Pass pass) {
    return new Thoroughness(onSlice(pass, pass.experiment().search())).check();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeOptional(out, slice);
    if (slice.isPresent()) {
      search.write(out);
      hops.write(out);
      Binary.writeArrays(out, tried);
      out.writeInt(slices);
      out.writeBoolean(isFinished);
    }
  }

  @Override
  public SliceSearch read(ByteBuffer in, Model model, int nodes) {
    return Binary.readOptional(in, bytes -> Slice.read(bytes, model.base()))
        .map(
            own ->
                new SliceSearch(
                    Optional.of(own),
                    search.read(in, own, nodes),
                    hops.read(in, own, nodes),
                    Binary.readArrays(in, own.dimension()),
                    Binary.count(in.getInt(), MAX_SLICES),
                    in.get() != 0))
        .orElseGet(SliceSearch::none);
  }
}
