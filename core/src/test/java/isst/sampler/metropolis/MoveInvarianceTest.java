package isst.sampler.metropolis;

import static org.assertj.core.api.Assertions.assertThat;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.Knots;
import isst.density.LadderTerm;
import isst.density.SampledDensity;
import isst.density.WindowTerm;
import isst.density.WindowWeights;
import isst.engine.Trial;
import isst.ensemble.PointTable;
import isst.ensemble.Tally;
import isst.ensemble.WalkerLanes;
import isst.ensemble.WalkerSeed;
import isst.estimate.Estimate;
import isst.experiment.Pass;
import isst.experiment.Plan;
import isst.fitting.Fit;
import isst.fitting.Folding;
import isst.fitting.Matrices;
import isst.fitting.Mirror;
import isst.fitting.Scales;
import isst.fitting.StudentMixture;
import isst.fitting.StudentT;
import isst.fitting.Well;
import isst.model.Batch;
import isst.model.ForwardingModel;
import isst.model.IntegerRange;
import isst.model.Model;
import isst.model.Randomness;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.search.FoundWells;
import isst.search.Hops;
import isst.search.Search;
import isst.simd.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Starts walkers from exact draws of the sampled density, applies moves, and looks for a bias. The
 * draws and the right answers come from that density's formula, written out again here on a grid.
 *
 * <p>Every move in {@link MetropolisStep#MOVES} is tested, alone and together with the others.
 */
class MoveInvarianceTest {
  private static final int WALKERS = 160_000;
  private static final int STEPS = 40;

  /** Four standard errors must be less than this fraction of each average. */
  private static final double SMALLEST_BIAS = 0.01;

  private static final double[] BETAS = {0, 0.4, 1};
  private static final double[] LOG_WEIGHTS = {-1, -0.3, 0.2};

  /** Each average is of a Gaussian bump: its centre's x and y, and its width. */
  private static final double[][] BUMPS = {
    {0.8, 0.5, 0.4}, {0.3, 0.1, 0.7}, {-0.7, 0, 0.8}, {1.2, 1, 0.7}
  };

  private static final StudentMixture FIT =
      new StudentMixture(
          List.of(StudentT.of(4, new double[] {0.7, 0.4}, new double[][] {{0.5}, {0.3, 0.4}})),
          new double[] {1});

  /** Jumps draw from the marginals of these, which are far from even. */
  private static final List<double[]> SKEWED_POSITIONS =
      Stream.of(-2, -0.5, 0, 0.2, 0.3, 1, 3)
          .map(v -> new double[] {v.doubleValue(), -v.doubleValue()})
          .toList();

  /** A curved valley under a standard normal prior. */
  private static final Model MODEL =
      ExpressionModel.ofLikelihood(new Formula("here", "-(x - 1)^2 - 2 * (y - x^2 / 2)^2"))
          .coordinate(Coordinate.scalar("here", "x").prior(new Formula("here", "normal(0, 1)")))
          .coordinate(Coordinate.scalar("here", "y").prior(new Formula("here", "normal(0, 1)")))
          .build();

  /** Moves must keep any density, so this one may as well claim to have integer coordinates. */
  private static final Model WITH_INTEGERS =
      new ForwardingModel() {
        @Override
        public Model inner() {
          return MODEL;
        }

        @Override
        public List<IntegerRange> integers() {
          return List.of(
              new IntegerRange(0, "x", -1, 2),
              new IntegerRange(1, "y", 0, Double.POSITIVE_INFINITY));
        }
      };

  private static final Grid PLAIN = new Grid(Extra.NOTHING);
  private static final Grid WINDOWED = new Grid(Extra.WINDOWS);
  private static final Grid WITH_PATHS = new Grid(Extra.PATHS);

  /** What a sampled density has besides a ladder and two exact terms. */
  private enum Extra {
    NOTHING,
    WINDOWS,
    PATHS
  }

  static Stream<Arguments> moves() {
    List<Move.Factory> all = MetropolisStep.MOVES;
    List<Move.Factory> withWalk = new ArrayList<>(all);
    withWalk.add(state -> new RandomWalk(state, 1));
    return Stream.concat(
        IntStream.range(0, all.size())
            .mapToObj(
                m ->
                    Arguments.of(
                        "move " + (m + 1) + " of the list, alone",
                        List.of(all.get(m)),
                        WITH_PATHS)),
        Stream.of(
            Arguments.of("all", all, PLAIN),
            Arguments.of("all, with windows", all, WINDOWED),
            Arguments.of("all, with paths and integers", all, WITH_PATHS),
            Arguments.of("all and a random walk", withWalk, PLAIN)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource
  void moves(String name, List<Move.Factory> moves, Grid grid) {
    List<Estimate> biases = biases(moves, grid);
    for (int b = 0; b < BUMPS.length; b++) {
      String what = "the relative bias of the bump " + Arrays.toString(BUMPS[b]) + " under " + name;
      Trial.assertAgrees(biases.get(b), 0, SMALLEST_BIAS / 4, what);
    }
  }

  static Stream<Arguments> aBrokenMoveIsCaught() {
    Move.Factory tooCold = state -> new RandomWalk(state, 1.04);
    Move.Factory wideDraw = state -> new Stretched(new ExactDraw(state), state, 1.015);
    Move.Factory outward = state -> new Stretched(Leapfrog.onLadder(state), state, 1.003);
    return Stream.of(
        Arguments.of("a test at the wrong temperature", List.of(tooCold)),
        Arguments.of(
            "exact draws that are too wide", List.of(MetropolisStep.MOVES.get(0), wideDraw)),
        Arguments.of("a leapfrog step that changes volumes", List.of(outward)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource
  void aBrokenMoveIsCaught(String name, List<Move.Factory> moves) {
    List<Estimate> biases = biases(moves, PLAIN);
    assertThat(biases).as(name).anyMatch(bias -> Math.abs(bias.value()) > 4 * bias.error());
    assertThat(biases)
        .as("the fault is a small one")
        .allMatch(bias -> Math.abs(bias.value()) < 1.5 * SMALLEST_BIAS);
  }

  /** Returns the bias of each average, as a fraction of its exact value. */
  private static List<Estimate> biases(List<Move.Factory> moves, Grid grid) {
    Pass pass = grid.pass();
    Tally tally = new Tally(pass.sumIndex(), new double[3], 0);
    // A walker's average is regressed on its start, whose mean is known. That removes the noise of
    // the starts, which a move that mixes slowly would keep.
    List<SimpleRegression> fits =
        Stream.generate(SimpleRegression::new).limit(BUMPS.length).toList();
    int moved = 0;
    try (WalkerLanes lanes = new WalkerLanes(MODEL, tally)) {
      MetropolisStep step =
          new MetropolisStep(new StepState(pass, StepTuning.NOTHING, lanes, tally), moves);
      Batch batch = lanes.batch;
      for (int first = 0; first < WALKERS; first += batch.width) {
        double[][] starts = new double[batch.width][];
        for (int lane = 0; lane < batch.width; lane++) {
          WalkerSeed random = new WalkerSeed(1, first + lane);
          lanes.random.restore(lane, random.laneState());
          starts[lane] = grid.draw(random);
          batch.set(lane, starts[lane], new double[2]);
        }
        step.load(true);
        double[][] means = averageOverSteps(step, batch);
        for (int lane = 0; lane < batch.width; lane++) {
          moved += Arrays.equals(starts[lane], batch.positionOf(lane)) ? 0 : 1;
          for (int b = 0; b < BUMPS.length; b++) {
            fits.get(b)
                .addData(
                    bump(b, starts[lane]) / grid.exact[b] - 1, means[lane][b] / grid.exact[b] - 1);
          }
        }
      }
    }
    assertThat(moved).as("walkers that moved").isGreaterThan(WALKERS / 100);
    return fits.stream()
        .map(fit -> new Estimate(fit.getIntercept(), fit.getInterceptStdErr()))
        .toList();
  }

  private static double[][] averageOverSteps(MetropolisStep step, Batch batch) {
    double[][] means = new double[batch.width][BUMPS.length];
    for (int made = 1; made <= STEPS; made++) {
      step.run();
      for (int lane = 0; lane < batch.width && made % 4 == 0; lane++) {
        double[] position = batch.positionOf(lane);
        for (int b = 0; b < BUMPS.length; b++) {
          means[lane][b] += bump(b, position) * 4 / STEPS;
        }
      }
    }
    return means;
  }

  private static double bump(int b, double[] position) {
    double dx = (position[0] - BUMPS[b][0]) / BUMPS[b][2];
    double dy = (position[1] - BUMPS[b][1]) / BUMPS[b][2];
    return Math.exp(-(dx * dx + dy * dy) / 2);
  }

  /** The sampled density on a fine grid in atan x and atan y, which covers the whole plane. */
  private static final class Grid {
    private static final int CELLS = 1_000;
    private static final Knots KNOTS = Knots.over(-1, 0.5, 5, Double.POSITIVE_INFINITY);

    final double[] exact = new double[BUMPS.length];
    private final double[] cumulative = new double[CELLS * CELLS];
    private final Fit fitted = Fit.of(FIT).withDefensiveTail();
    private final boolean windows;
    private final Optional<TestPaths> paths;

    Grid(Extra extra) {
      windows = extra == Extra.WINDOWS;
      paths = Optional.of(new TestPaths()).filter(unused -> extra == Extra.PATHS);
      double total = 0;
      for (int cell = 0; cell < cumulative.length; cell++) {
        double[] at = positionIn(cell, 0.5, 0.5);
        double mass = density(at[0], at[1]) * (1 + at[0] * at[0]) * (1 + at[1] * at[1]);
        total += mass;
        cumulative[cell] = total;
        Arrays.setAll(exact, b -> exact[b] + mass * bump(b, at));
      }
      Arrays.setAll(exact, b -> exact[b] / cumulative[cumulative.length - 1]);
    }

    /** As in the manual: B is 1/3 at each node, and level windows have three times the weight. */
    private double density(double x, double y) {
      double prior = Math.exp(-(x * x + y * y) / 2) / (2 * Math.PI);
      double energy = (x - 1) * (x - 1) + 2 * (y - x * x / 2) * (y - x * x / 2);
      double ladder = 0;
      for (int i = 0; i < BETAS.length; i++) {
        ladder += prior * Math.exp(LOG_WEIGHTS[i] - BETAS[i] * energy) / 3;
      }
      double outside = Math.max(0, Math.max(-1 - x, x - 0.5)) / 0.3;
      double wall = outside * outside * (1 + outside * outside);
      if (paths.isPresent()) {
        return ladder
            + paths
                .get()
                .density(new double[] {x, y}, prior, prior * Math.exp(-energy), LOG_WEIGHTS);
      }
      return ladder * (windows ? 1 + 3 * Math.exp(-wall) : 1)
          + 0.25 * Math.exp(LOG_WEIGHTS[0]) * prior
          + 0.5 * Math.exp(LOG_WEIGHTS[2] - 1.2) * Math.exp(fitted.logDensity(new double[] {x, y}));
    }

    /** Returns a pass that should sample this density. */
    Pass pass() {
      Pass first =
          Plan.of(new Trial(paths.isPresent() ? WITH_INTEGERS : MODEL, 1, 0, 1).experiment())
              .first();
      WindowTerm term =
          new WindowTerm(
              List.of(MODEL.differentiable(0).orElseThrow()),
              new WindowWeights(List.of(KNOTS), List.of()).flat(BETAS.length));
      SampledDensity density =
          new SampledDensity(
              new LadderTerm(first.tuning().ladder().withNodes(BETAS), LOG_WEIGHTS),
              Optional.of(term).filter(unused -> windows),
              List.of(
                  new ExactTerm(End.HOT, Optional.empty(), 0, 0.25),
                  new ExactTerm(End.COLD, Optional.of(Fit.of(FIT)), -1.2, 0.5)),
              List.of());
      double[][] skew = {{1, 0}, {0.5, 1}};
      Scales scales =
          new Scales(
              Optional.of(new Scales.Basis(skew, Matrices.inverse(skew))),
              List.of(new double[] {1, 0.9}, new double[] {0.7, 0.6}, new double[] {0.5, 0.4}));
      return first.with(
          first
              .tuning()
              .with(paths.map(both -> both.addTo(density)).orElse(density))
              .with(TestPaths.STEPS)
              .with(new Proposals(scales, new double[] {1.1, 1.2, 1.3}))
              .with(search())
              .with(Hops.NONE.withMarginalsOf(SKEWED_POSITIONS)));
    }

    /** Wells of unlike shapes, and a mirror that the model lacks. No move may rely on either. */
    private static Search search() {
      int[] x = {0};
      return new Search(
          new PointTable(),
          List.of(),
          List.of(well(0.9, 0.5, 0.5), well(0.3, -0.4, 0.2)),
          Folding.NONE.then(new Mirror(new int[0], x, x)),
          0,
          FoundWells.none());
    }

    private static Well well(double x, double y, double width) {
      StudentT shape = StudentT.of(4, new double[] {x, y}, new double[][] {{width}, {0.1, width}});
      return Well.of(1, 0, new double[3], new double[3], shape);
    }

    double[] draw(Randomness random) {
      int found =
          Arrays.binarySearch(cumulative, random.uniform() * cumulative[cumulative.length - 1]);
      return positionIn(found < 0 ? -found - 1 : found, random.uniform(), random.uniform());
    }

    private static double[] positionIn(int cell, double alongX, double alongY) {
      int row = cell / CELLS;
      return new double[] {
        Math.tan(Math.PI * ((row + alongX) / CELLS - 0.5)),
        Math.tan(Math.PI * ((cell % CELLS + alongY) / CELLS - 0.5))
      };
    }
  }

  /** A random walk for half the walkers. It is right only if the power in its test is 1. */
  private record RandomWalk(StepState state, double power) implements Move {
    @Override
    public boolean takes(int lane) {
      return state.random(lane).uniform() < 0.5;
    }

    @Override
    public void propose(boolean[] taken) {
      for (int lane = 0; lane < taken.length; lane++) {
        for (int k = 0; k < 2 && taken[lane]; k++) {
          int at = Lanes.at(k, lane);
          state.proposed.batch.position[at] =
              state.current.batch.position[at] + 0.8 * state.normal(k, lane);
        }
      }
    }

    @Override
    public void decide(boolean[] taken) {
      for (int lane = 0; lane < taken.length; lane++) {
        if (taken[lane] && Math.log(state.uniform(lane)) < power * state.logDensityRatio(lane)) {
          state.accept(lane);
        }
      }
    }
  }

  /** Breaks a move, by scaling the position of each walker that has just made it. */
  private record Stretched(Move inner, StepState state, double factor) implements Move {
    @Override
    public boolean takes(int lane) {
      return inner.takes(lane);
    }

    @Override
    public boolean serves(int node, StepState state) {
      return inner.serves(node, state);
    }

    @Override
    public void restart() {
      inner.restart();
    }

    @Override
    public void propose(boolean[] taken) {
      inner.propose(taken);
    }

    @Override
    public void decide(boolean[] taken) {
      inner.decide(taken);
      state.moveAccepted();
      double[] position = state.current.batch.position;
      for (int i = 0; i < position.length; i++) {
        position[i] *= taken[i % Lanes.COUNT] ? factor : 1;
      }
      state.current.evaluate();
    }
  }
}
