package isst.checks;

import isst.diagnostics.Code;
import isst.diagnostics.Cure;
import isst.diagnostics.Diagnostic;
import isst.estimate.Posterior;
import isst.estimate.SumIndex;
import isst.experiment.Progress;
import isst.model.Randomness;
import isst.model.expression.ExpressionModel;
import isst.model.expression.RoundingProbe;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Checks that a formula's value at the draws is not lost to rounding, as in 1 + erf(−6). */
final class RoundingCheck {
  private static final int MAX_DRAWS = 50;

  /** The number of operations to spend. A model that needs more for one draw is tried at one. */
  private static final long BUDGET = 10_000_000;

  /** An error in βV below this hardly changes a draw's weight. */
  private static final double HARMLESS = 0.1;

  private RoundingCheck() {}

  static Optional<Diagnostic> of(Progress progress) {
    boolean hasDraws = progress.estimates().index().observation().draws() > 0;
    return hasDraws && progress.experiment().model().base() instanceof ExpressionModel formulas
        ? formulas.roundingProbe().flatMap(probe -> check(probe, progress))
        : Optional.empty();
  }

  private static Optional<Diagnostic> check(RoundingProbe probe, Progress progress) {
    SumIndex index = progress.estimates().index();
    int[] inputs = progress.experiment().placesInDraw(probe.inputs());
    if (Arrays.stream(inputs).anyMatch(place -> place < 0)) {
      return Optional.empty();
    }
    List<Posterior.Draw> draws = new Posterior(progress.estimates()).draws();
    int tried = (int) Math.min(Math.min(MAX_DRAWS, draws.size()), 1 + BUDGET / (1 + probe.cost()));
    double beta = index.beta(index.coldest());
    Randomness random = Randomness.fixed();
    long spoiled =
        IntStream.range(0, tried)
            .mapToObj(n -> draws.get(n * (draws.size() / tried)).values())
            .map(values -> Arrays.stream(inputs).mapToDouble(place -> values[place]).toArray())
            .filter(coordinates -> beta * probe.errorAt(coordinates, random) > HARMLESS)
            .count();
    return Diagnostic.of(Code.LOST_DIGITS, Cure.CAREFUL_FUNCTIONS)
        .with("spoiled", spoiled)
        .with("tried", tried)
        .when(spoiled > 0);
  }
}
