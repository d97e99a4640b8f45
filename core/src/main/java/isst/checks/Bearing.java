package isst.checks;

import isst.diagnostics.Answer;
import isst.diagnostics.Scope;
import isst.estimate.Estimates;
import isst.estimate.SumIndex;
import isst.experiment.Experiment;
import isst.experiment.Progress;
import java.util.List;
import java.util.stream.IntStream;

/** Which of a run's results a fault bears on, and whether those were asked for. */
public final class Bearing {
  private final Progress progress;
  private final SumIndex index;

  /** The reported β whose log Z was measured along the ladder, and not from the exact nodes. */
  private final List<Double> alongLadder;

  /** Prepares to judge the faults of a run. */
  public Bearing(Progress progress) {
    this.progress = progress;
    Estimates estimates = progress.estimates();
    index = estimates.index();
    // An exact node stands in for the ladder only at its own β.
    alongLadder =
        reported()
            .filter(target -> !isAtColdNode(target) || estimates.measuresLogZAlongLadder(target))
            .mapToObj(index::beta)
            .toList();
  }

  /** Whether a run has a log Z, which needs a range of β and a prior that can be normalised. */
  public static boolean hasLogZ(Experiment experiment) {
    return experiment.ladder().betaMin() < experiment.ladder().betaMax()
        && experiment.improperCoordinate().isEmpty();
  }

  /** Returns the answers of which a scope covers a part that was asked for. */
  public List<Answer> affected(Scope scope) {
    return scope.answersFrom(index.observation().hottestAsked()).stream()
        .filter(answer -> answer != Answer.LOG_Z || hasLogZ(progress.experiment()))
        .toList();
  }

  /**
   * The results that need walkers to travel the whole ladder. At the cold exact node's β they come
   * by independent draws instead.
   */
  public Scope ofLadder() {
    return Scope.union(
            reported()
                .filter(target -> !isAtColdNode(target))
                .mapToObj(target -> Scope.averagesAt(index.beta(target))))
        .plus(logZThrough(0));
  }

  /** Every result at a β. */
  Scope at(double beta) {
    return Scope.averagesAt(beta).plus(Scope.logZAt(beta));
  }

  /** Every result at a β, and each log Z that rests on the energies there. */
  Scope ofEnergiesAt(double beta) {
    boolean isReference = beta == index.ladder().betaMin() && !drawsExactly(beta);
    return at(beta).plus(isReference ? Scope.LOG_Z : logZThrough(beta));
  }

  /** Whether the samples at a β are independent draws from the prior. */
  boolean drawsExactly(double beta) {
    return beta == 0
        && index.has(SumIndex.Option.EXACT_NODES)
        && progress.experiment().model().exactPrior().isPresent();
  }

  /** Each log Z that was measured along the ladder, at this β or a colder one. */
  private Scope logZThrough(double beta) {
    return Scope.union(alongLadder.stream().filter(colder -> colder >= beta).map(Scope::logZAt));
  }

  private boolean isAtColdNode(int target) {
    return progress.jumps() && index.beta(target) == index.ladder().coldest();
  }

  private IntStream reported() {
    return IntStream.range(index.reported(0), index.targets());
  }
}
