package isst.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import isst.experiment.Experiment;
import isst.input.Binary;
import isst.input.InputFiles;
import isst.model.CurieWeiss;
import isst.model.Harmonic;
import isst.model.Model;
import isst.model.Trait;
import isst.model.custom.CustomModel;
import isst.model.custom.Potential;
import isst.model.expression.Coordinate;
import isst.model.expression.ExpressionModel;
import isst.model.expression.Formula;
import isst.molecule.Topology;
import isst.molecule.format.WholeSystems;
import isst.molecule.probe.Probes;
import isst.molecule.system.MoleculeModel;
import isst.molecule.system.MoleculeSettings;
import isst.results.RunResults;
import isst.search.Hops;
import isst.settings.Setting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run that is stored in any phase goes on to the bits of one that never stopped. */
class StopInEveryPhaseTest {
  /** V = (x² − 1)². */
  static final class Well implements Potential {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public double energy(double[] position, double[] gradient) {
      double x = position[0];
      gradient[0] = 4 * x * (x * x - 1);
      return (x * x - 1) * (x * x - 1);
    }
  }

  static Model model(String kind) {
    return switch (kind) {
      case "harmonic" -> new Harmonic(new double[] {1, 2}, 0);
      case "magnet" -> new CurieWeiss(3, 0);
      case "class" -> new CustomModel(Well::new);
      case "formula" ->
          ExpressionModel.builder(new Formula("energy", "(x^2 - 1)^2"))
              .coordinate(Coordinate.scalar("x", "x", 1))
              .build();
      default -> dipeptide();
    };
  }

  private static Model dipeptide() {
    Path folder = Path.of("src/test/resources/reference/dipeptide");
    Topology topology =
        WholeSystems.readTopology(folder.resolve("dipeptide.top"), List.of(), InputFiles.onDisk());
    double[] coordinates =
        WholeSystems.readCoordinates(
            folder.resolve("dipeptide.gro"), topology, InputFiles.onDisk());
    MoleculeSettings settings =
        new MoleculeSettings(
            MoleculeSettings.RigidBonds.H_BONDS,
            MoleculeSettings.Solvent.VACUUM.usual(),
            OptionalDouble.empty(),
            true,
            MoleculeSettings.Vectorise.WALKERS);
    return new MoleculeModel(
        topology, List.of(coordinates), settings, Probes.builder(topology, coordinates).build());
  }

  @ParameterizedTest
  @CsvSource({
    "harmonic, pooled, annealing learning production",
    "magnet,   pooled, annealing learning production",
    "magnet,   none,   equilibration production",
    "formula,  pooled, holding scouting annealing learning quenching production",
    "formula,  given,  holding scouting learning quenching production",
    "formula,  none,   holding scouting equilibration quenching production",
    "class,    pooled, holding scouting annealing learning quenching production",
    "class,    plain,  scouting equilibration quenching production",
    "molecule, pooled, holding annealing learning production",
    "molecule, plain,  scouting equilibration production"
  })
  void theRunGoesOnToTheSameBits(String kind, String weights, String phases) throws IOException {
    Model model = model(kind);
    double timeStep = model.advice().timeStep().orElse(0.02);
    Trial trial =
        weights.equals("plain") ? new Trial(model, 300, 0.4) : new Trial(model, 300, 0.3, 0.4);
    trial
        .set(Setting.TIME_STEP, timeStep)
        .set(Setting.FRICTION, 0.1 / timeStep)
        .set(Setting.NODES, 3L)
        .set(Setting.WALKERS, 3L);
    trial.set(Setting.WARM_UP, kind.equals("molecule") ? 100L : 3_000L);
    trial.set(
        Setting.LEARNING, weights.equals("none") ? Setting.Learning.NONE : Setting.Learning.POOLED);
    trial.weights(weights.equals("given") ? new double[] {0, 1, 2} : null);
    Experiment experiment = trial.experiment();

    ChoppyBackend backend = new ChoppyBackend(1, 1_500);
    RunState stopped = backend.finish(RunState.start(experiment), experiment);

    assertThat(backend.stoppedIn).containsExactly(phases.split(" "));
    assertThat(new RunResults(stopped).tables()).isEqualTo(trial.run().tables());
  }

  @ParameterizedTest
  @CsvSource({"harmonic, 3", "magnet, 19", "formula, 19", "class, 3"})
  void soDoesAMetropolisRun(String kind, long walkers) throws IOException {
    Trial trial =
        new Trial(model(kind), 300, 0.5, 30)
            .set(Setting.INTEGRATOR, Setting.Scheme.METROPOLIS)
            .set(Setting.WALKERS, walkers)
            .set(Setting.WARM_UP, 2_500L);
    Experiment experiment = trial.experiment();

    ChoppyBackend backend = new ChoppyBackend(1, 300);
    RunState stopped = backend.finish(RunState.start(experiment), experiment);

    assertThat(backend.stoppedIn.contains("holding"))
        .isNotEqualTo(trial.model.is(Trait.WELL_BEHAVED));
    assertThat(backend.stoppedIn)
        .endsWith(
            "settling",
            "exploring",
            "cooling",
            "quenching",
            "fitting",
            "refining",
            "hopping",
            "production");
    assertThat(new RunResults(stopped).tables()).isEqualTo(trial.run().tables());
  }

  @ParameterizedTest
  @CsvSource({
    "magnet,   BAOAB,      m,    annealing ranging flattening production",
    "formula,  BAOAB,      x,    holding scouting annealing ranging flattening production",
    "formula,  METROPOLIS, x,    holding settling exploring cooling ranging fitting refining hopping flattening production",
    "molecule, BAOAB,      rmsd, holding annealing ranging flattening production"
  })
  void soDoesARunWithWindows(String kind, Setting.Scheme scheme, String observable, String phases)
      throws IOException {
    Model model = model(kind);
    double timeStep = model.advice().timeStep().orElse(0.02);
    Trial trial =
        new Trial(model, 300, 0.3, 0.4)
            .along("energy", 4)
            .along(observable, 5, 0, 0.5)
            .set(Setting.INTEGRATOR, scheme)
            .set(Setting.TIME_STEP, timeStep)
            .set(Setting.FRICTION, 0.1 / timeStep)
            .set(Setting.NODES, 3L)
            .set(Setting.WALKERS, 11L)
            .set(Setting.WARM_UP, 1_000L);
    Experiment experiment = trial.experiment();

    ChoppyBackend backend = new ChoppyBackend(1, 200);
    RunState stopped = backend.finish(RunState.start(experiment), experiment);

    assertThat(backend.stoppedIn).containsExactly(phases.split(" "));
    assertThat(new RunResults(stopped).tables()).isEqualTo(trial.run().tables());
  }

  /** The search is too short for the spike, which holds half the mass. Jumps find it later. */
  @Test
  void soDoesARunThatReturnsToItsWarmUp() throws IOException {
    String peaks = "logaddexp(normal_lpdf(x, -3, 0.1), normal_lpdf(x, 3, 3e-4))";
    Model model =
        ExpressionModel.ofLikelihood(new Formula("log-likelihood", peaks))
            .coordinate(Coordinate.scalar("x", "x").prior(new Formula("prior", "uniform(-10, 10)")))
            .build();
    Trial trial =
        new Trial(model, 32_000, 0, 1)
            .reportAt(1)
            .set(Setting.WALKERS, 8L)
            .set(Setting.WARM_UP, 200L)
            .set(Setting.SEARCH, 1L);
    Experiment experiment = trial.experiment();

    RunState stopped = new ChoppyBackend(1, 3_000).finish(RunState.start(experiment), experiment);

    assertThat(stopped.pass().tuning().get(Hops.class).returns()).isPositive();
    assertThat(new RunResults(stopped).tables()).isEqualTo(trial.run().tables());
  }

  @Test
  void aPhaseThatThePlanLacksIsRefused() {
    Trial trial = new Trial(model("formula"), 10, 1, 2).set(Setting.TIME_STEP, 0.1);
    byte[] scouting = Binary.bytesOf(RunState.start(trial.experiment()));
    for (Trial other :
        List.of(new Trial(model("magnet"), 10, 1, 2), trial.set(Setting.WARM_UP, 0L))) {
      assertThatThrownBy(
              () -> RunState.read(ByteBuffer.wrap(scouting), other.experiment(), Binary.FORMAT))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }
}
