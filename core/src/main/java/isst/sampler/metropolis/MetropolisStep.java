package isst.sampler.metropolis;

import isst.density.End;
import isst.simd.LaneArray;
import isst.simd.Lanes;
import isst.simd.Pipeline;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One step of a batch, made of {@link Move}s. Each walker draws a node in proportion to that node's
 * share of the sampled density, and then makes one move that leaves that node's density unchanged.
 * Together these leave the whole sum unchanged.
 */
final class MetropolisStep {
  /**
   * The sampler's moves. A walker makes the last move whose {@link Move#takes} is true, so add new
   * moves at the end. The ladder's {@link Leapfrog} must be first, since it takes any walker at a
   * ladder node and writes to every lane.
   */
  static final List<Move.Factory> MOVES =
      List.of(
          Leapfrog::onLadder,
          ExactDraw::new,
          WellStep::new,
          Jump::new,
          IntegerJump::new,
          Leapfrog.onPath(End.HOT),
          Leapfrog.onPath(End.COLD));

  private final StepState state;
  private final Move[] moves;

  /** By move, and then by lane: whether that walker makes that move in this step. */
  private final boolean[][] taken;

  private final Pipeline step;

  MetropolisStep(StepState state, List<Move.Factory> makers) {
    this.state = state;
    moves =
        makers.stream()
            .filter(maker -> maker.suits(state))
            .map(maker -> maker.apply(state))
            .toArray(Move[]::new);
    taken = new boolean[moves.length][Lanes.COUNT];
    List<Runnable> stages =
        new ArrayList<>(List.of(state::randomise, state::chooseNodes, this::chooseMoves));
    IntStream.range(0, moves.length).forEach(m -> stages.add(() -> moves[m].propose(taken[m])));
    stages.add(state::evaluateProposals);
    IntStream.range(0, moves.length).forEach(m -> stages.add(() -> moves[m].decide(taken[m])));
    stages.add(state::moveAccepted);
    stages.add(state.current::weigh);
    step = new Pipeline(stages);
  }

  /** The lane arrays that each walker carries from step to step. */
  List<LaneArray> memory() {
    return Stream.of(moves).flatMap(move -> move.memory().stream()).toList();
  }

  /** Prepares walkers that have just been loaded, at the start of a pass or later in it. */
  void load(boolean startsPass) {
    if (startsPass) {
      state.randomise();
      Stream.of(moves).forEach(Move::restart);
    }
    state.load();
  }

  /** Makes one step, which costs one evaluation. */
  void run() {
    step.run();
  }

  private void chooseMoves() {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      boolean free = lane < state.current.batch.walkers;
      for (int m = moves.length - 1; m >= 0; m--) {
        taken[m][lane] = free && moves[m].serves(state.node(lane), state) && moves[m].takes(lane);
        free &= !taken[m][lane];
      }
    }
  }
}
