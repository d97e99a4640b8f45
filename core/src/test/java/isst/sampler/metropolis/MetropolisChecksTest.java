package isst.sampler.metropolis;

import static org.assertj.core.api.Assertions.assertThat;

import isst.density.End;
import isst.density.ExactTerm;
import isst.density.SampledDensity;
import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.engine.Round;
import isst.engine.RoundResult;
import isst.engine.Trial;
import isst.ensemble.Tally;
import isst.ensemble.Walker;
import isst.ensemble.WalkerStore;
import isst.estimate.Estimates;
import isst.experiment.Experiment;
import isst.experiment.Pass;
import isst.experiment.Progress;
import isst.fitting.Fit;
import isst.fitting.StudentMixture;
import isst.fitting.StudentT;
import isst.model.Model;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.results.RunResults;
import isst.settings.Setting;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MetropolisChecksTest {
  /** The posterior is normal, with mean 3 and standard deviation 1. */
  private static Trial flatPrior(long steps) {
    Model model =
        ExpressionModel.ofLikelihood(new Formula("likelihood", "-(x - 3)^2 / 2"))
            .coordinate(Coordinate.scalar("x", "x", 0))
            .build();
    return new Trial(model, steps, 0, 1);
  }

  private static List<Code> codes(RunResults results) {
    return results.diagnostics().stream().map(Diagnostic::code).toList();
  }

  @Test
  void aFlatPriorLeavesTheChecksOfConvergenceOn() {
    assertThat(codes(flatPrior(5).set(Setting.WALKERS, 4L).run()))
        .startsWith(Code.IMPROPER_PRIOR)
        .contains(Code.WALKERS_DISAGREE, Code.TOO_SHORT);
    assertThat(codes(flatPrior(3_000).run())).containsExactly(Code.IMPROPER_PRIOR);
  }

  @Test
  void aFlatPriorTakesOnlyTheNodeAtZeroFromAGivenLadder() {
    RunResults results = flatPrior(3_000).ladder(Setting.Spacing.LINEAR, 6).reportAt(1).run();
    assertThat(Trial.column(results, "weights", "beta")).containsExactly(0.2, 0.4, 0.6, 0.8, 1);
    assertThat(codes(results)).containsExactly(Code.IMPROPER_PRIOR);
    Estimates estimates = results.estimates();
    Trial.assertAgrees(estimates.mean(estimates.index().coldest(), 1), 3, 0.01, "the mean of x");
  }

  /**
   * Production is given a cold fit with half its mass far from the model's well, and so small a
   * share that no walker ever draws from it. That fit then seems to integrate to a half.
   */
  @Test
  void aFitThatWalkersDoNotCoverMakesTheEstimatesDisagree() throws IOException {
    Trial trial =
        Trial.harmonic(1, 0, 2_000, 1, 2).set(Setting.INTEGRATOR, Setting.Scheme.METROPOLIS);
    Pass sound = trial.finish(2).pass();
    assertThat(checks(sound)).doesNotContain(Code.ESTIMATES_DISAGREE);

    ExactTerm cold = sound.tuning().density().exact(End.COLD).orElseThrow();
    double[][] width = {{0.7}};
    StudentMixture halved =
        new StudentMixture(
            List.of(
                StudentT.of(30, new double[1], width), StudentT.of(30, new double[] {1e6}, width)),
            new double[] {0.5, 0.5});
    ExactTerm starved = new ExactTerm(End.COLD, Optional.of(Fit.of(halved)), cold.logZ(), 1e-12);
    SampledDensity density = sound.tuning().density().withExact(End.COLD, Optional.of(starved));
    assertThat(checks(sound.with(sound.tuning().with(density)))).contains(Code.ESTIMATES_DISAGREE);
  }

  /** Makes a pass of production with new walkers, and returns what the checks find. */
  private static List<Code> checks(Pass pass) throws IOException {
    Experiment experiment = pass.experiment();
    WalkerStore store =
        new WalkerStore() {
          @Override
          public List<Walker> read(int first, int count) {
            return IntStream.range(first, first + count)
                .mapToObj(id -> Walker.start(experiment.model(), 1, id))
                .toList();
          }

          @Override
          public void write(int first, List<Walker> walkers) {}
        };
    RoundResult result = new Round(pass, 0, pass.steps()).map(0, experiment.walkers(), store);
    Tally tally = ((RoundResult.Tallied) result).tally();
    Progress progress =
        new Progress(pass, pass.steps(), tally, tally.estimates(pass.sumIndex(), pass.steps()));
    return new MetropolisChecks(progress)
        .all()
        .flatMap(Optional::stream)
        .map(Diagnostic::code)
        .toList();
  }
}
