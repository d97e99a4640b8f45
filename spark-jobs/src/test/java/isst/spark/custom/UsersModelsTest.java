package isst.spark.custom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.diagnostics.Code;
import isst.diagnostics.Verdict;
import isst.engine.RunState;
import isst.engine.ThreadBackend;
import isst.ensemble.Divergence;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.model.Observable;
import isst.results.RunResults;
import isst.search.Hops;
import isst.spark.config.Job;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Small models as users write them. Each file's first comment gives the source of its answers. With
 * no time step they must be right, and with their own they must be right or name the true cause.
 */
class UsersModelsTest {
  private static RunState finish(Path file, String... settings) {
    return ThreadBackend.run(Job.load(file, List.of(settings)).experiment(0), 2, Long.MAX_VALUE);
  }

  private static RunState finish(String name, String... settings) {
    return finish(Path.of("src/test/resources/models", name + ".conf"), settings);
  }

  private static List<String> codes(RunResults results) {
    return results.diagnostics().stream().map(each -> each.code().id()).toList();
  }

  /** The margin beside four errors is the rounding of the known answer. */
  private static void assertRight(
      RunResults results, String quantity, double exact, double rounding) {
    Estimates estimates = results.estimates();
    int cold = estimates.index().targets() - 1;
    int column =
        estimates.index().columns().stream().map(Observable::name).toList().indexOf(quantity);
    Estimate found = quantity.equals("log_z") ? estimates.logZ(cold) : estimates.mean(cold, column);
    assertThat(found.error()).as(quantity).isLessThan(0.03);
    assertThat(found.value()).as(quantity).isCloseTo(exact, within(4 * found.error() + rounding));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cauchy-prior              |  -3.13762 | log_z    | -3.13762 |
          centred-schools           | -31.31135 | small    |  0.19990 |
          flat-likelihood           |   0       | x        |  0       |
          funnel                    |   0       | neck     |  0.15866 |
          hard-bound-ignored        |  -0.62412 | negative |  0       |
          hard-bound-ignored        |  -0.62412 | negative |  0       | system.coordinates.x.lower=0;system.untempered=x^2/2
          jump-in-likelihood        |  -1.16279 | above    |  0.11920 |
          laplace-prior             |  -9.74210 | log_z    | -9.74210 |
          narrow-mode-time-step     |  -4.50986 | narrow   |  0.51507 |
          positive-parameter        | -14.50458 | sigma    |  1.10792 | system.coordinates.sigma={start=1,lower=0};system.untempered=mu^2/18+sigma
          random-walk               | -105.62230| log_z    |-105.62230|
          spike-and-slab            |  10.29827 | spike    |  0.9965  |
          two-peak-prior            |  -1.42004 | right    |  0.64430 |
          wall-widens-uniform-prior |   0       | x_0      |  0.5     | system.coordinates.x={lower=0,upper=1};system.untempered=null
          wide-prior                |  -2.37195 | soft     |  0.25    |
          """)
  void withNoTimeStepItIsRight(
      String name, double logZ, String quantity, double exact, String more) {
    String settings = "dynamics.time-step=null;run.steps=3000;" + (more == null ? "" : more);
    RunResults results = new RunResults(finish(name, settings.split(";")));
    assertRight(results, "log_z", logZ, 5e-6);
    assertRight(results, quantity, exact, 5e-5);
    assertOnlyThePriorsTailsAreDoubted(name, results);
  }

  /**
   * These files ask for β = 0 too, where some have a Cauchy tail, and so no mean energy. The
   * funnel's energy has a heavy tail at β = 1 too, since it holds x², whose logarithm has a
   * deviation above 3.
   */
  private static void assertOnlyThePriorsTailsAreDoubted(String name, RunResults results) {
    assertThat(results.findings().diagnosis().logZ()).isEqualTo(Verdict.SOUND);
    assertThat(results.diagnostics())
        .allSatisfy(
            warning -> {
              assertThat(warning.code()).isIn(Code.HEAVY_TAIL, Code.RARE_VISITS);
              if (!name.equals("funnel") || !"energy".equals(warning.figures().get("observable"))) {
                assertThat(warning.figures()).containsEntry("beta", 0.0);
              }
            });
  }

  @ParameterizedTest
  @CsvSource({
    "wide-prior, -110.48418",
    "eggbox, 235.85594",
    "shells-10, -14.5905",
    "log-gamma, 0",
    "eight-schools, -31.31135",
    "regression, -145.9255"
  })
  void theEvidenceProblemsAreRight(String name, double logZ) {
    RunResults results = new RunResults(finish(Path.of("../benchmarks/evidence", name + ".conf")));
    assertRight(results, "log_z", logZ, 5e-5);
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "hard-bound-ignored, energy-errors, a wall",
    "jump-in-likelihood, energy-errors, a jump",
    "laplace-prior, energy-errors, a kink",
    "narrow-mode-time-step, energy-errors, a narrow mode",
    "two-peak-prior, missed-well, a barrier in the prior",
    "spike-start-forgotten, missed-well, too narrow",
    "wide-prior, few-round-trips, much wider than the posterior"
  })
  void withItsTimeStepItNamesTheCauseAndMetropolis(String name, String code, String cause) {
    RunResults results = new RunResults(finish(name, "run.warm-up=20000"));
    assertThat(codes(results)).contains(code);
    assertThat(results.warnings().get(codes(results).indexOf(code)))
        .contains(cause, "dynamics.integrator = metropolis");
    assertThat(results.warnings()).noneMatch(warning -> warning.contains("higher temperature"));
  }

  @Test
  void faultsOfThePriorAreNamedWithEitherIntegrator() {
    for (String timeStep : List.of("dynamics.time-step=0.03", "dynamics.time-step=null")) {
      String[] settings = {timeStep, "run.steps=3000", "run.warm-up=3000"};
      assertThat(codes(new RunResults(finish("improper-prior", settings))))
          .startsWith("improper-prior");
      assertThat(codes(new RunResults(finish("wall-widens-uniform-prior", settings))))
          .contains("soft-wall");
    }
    assertThatThrownBy(() -> finish("positive-parameter"))
        .isInstanceOf(Divergence.class)
        .hasMessageContaining("lower or upper");
  }

  @Test
  void aPosteriorIsRightWithoutAPrior() {
    RunResults results =
        new RunResults(finish("improper-prior", "dynamics.time-step=null", "run.steps=3000"));
    assertRight(results, "energy", 0.5 + Math.log(2 * Math.PI) / 2, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"false-drift", "flat-likelihood"})
  void whatIsNegligibleRaisesNoWarning(String name) {
    assertOnlyThePriorsTailsAreDoubted(name, new RunResults(finish(name)));
  }

  @Test
  void aRunDoesNotStopOnAnEventThatItHasNotSeen() {
    RunState state =
        finish("until-unseen-event", "system.observables.tail=x > 9", "run.steps=10000");
    assertThat(state.productionSteps()).isEqualTo(10_000);
    assertThat(codes(new RunResults(state))).containsExactly("event-unseen");
  }

  @Test
  void aRunDoesNotStopBeforeItsWalkersHaveMadeRoundTrips() {
    RunState state =
        finish(
            "wide-prior",
            "run.warm-up=2000",
            "run.steps=10000",
            "run.until={quantity=soft,error=1,beta=1}");
    assertThat(state.experiment().until().orElseThrow().isMet(state.estimates())).isTrue();
    assertThat(state.productionSteps()).isEqualTo(10_000);
  }

  @Test
  void aRunThatStopsEarlyHasFoundTheNarrowMode() {
    assertRight(
        new RunResults(
            finish("until-before-second-mode", "dynamics.time-step=null", "run.until.error=0.005")),
        "log_z",
        -11.27294,
        0);
  }

  /** With next to no search, some seeds first meet the narrow mode in production. */
  @Test
  @Tag("slow")
  void aModeThatIsFoundLateSendsTheRunBackToItsWarmUp() {
    int returns = 0;
    for (int seed = 1; seed <= 4; seed++) {
      RunState end =
          finish(
              "until-before-second-mode",
              "dynamics.time-step=null",
              "run.until=null",
              "run.warm-up=0",
              "run.search=1",
              "run.steps=40000",
              "run.seed=" + seed);
      returns += end.pass().tuning().get(Hops.class).returns();
      assertRight(new RunResults(end), "log_z", -11.27294, 5e-6);
    }
    assertThat(returns).isPositive();
  }
}
