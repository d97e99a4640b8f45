package isst.molecule.setup;

import static isst.engine.Trial.assertAgrees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.checks.MoleculeChecks;
import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.estimate.Estimates;
import isst.model.Model;
import isst.model.Units;
import isst.molecule.system.MoleculeModel;
import isst.molecule.system.MoleculeSettings;
import isst.molecule.system.MoleculeSettings.RigidBonds;
import isst.molecule.system.MoleculeSettings.Vectorise;
import isst.results.RunResults;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RestraintTest {
  private static final int NAMED = 2;

  private static MolecularSystem restrained(MolecularSystem free, Vectorise lanes, Restraint wall) {
    MoleculeSettings settings =
        new MoleculeSettings(
            RigidBonds.NONE, Optional.empty(), OptionalDouble.empty(), true, lanes);
    Model forces =
        new MoleculeModel(free.topology(), List.of(free.coordinates()), settings, free.probes());
    return new MolecularSystem(
        new RestrainedModel(forces, free.probes(), List.of(wall)),
        free.topology(),
        free.coordinates(),
        free.probes(),
        free.caveats());
  }

  /** The exact mean is by quadrature of r² exp(−βV), with the topology's σ and ε. */
  @ParameterizedTest
  @EnumSource
  void aWallGivesTwoAtomsAnEquilibrium(Vectorise lanes) {
    MolecularSystem balls =
        Molecules.of("faults/balls", text -> text, each -> each.distance("r", "1#1:C", "1#2:C"));
    Restraint wall = new Restraint("wall", NAMED, OptionalDouble.empty(), 0, 0.6, 500);
    RunResults results = MolecularSystemTest.run(restrained(balls, lanes, wall));

    UnivariateFunction density =
        r -> {
          double sixth = Math.pow(0.37 / r, 6);
          double energy = 4.8 * sixth * (sixth - 1) + 250 * Math.pow(Math.max(0, r - 0.6), 2);
          return r * r * Math.exp(-Units.MOLECULAR.betaAt(300) * energy);
        };
    SimpsonIntegrator rule = new SimpsonIntegrator();
    double exact =
        rule.integrate(100_000, r -> r * density.value(r), 0.2, 1.5)
            / rule.integrate(100_000, density, 0.2, 1.5);
    Estimates estimates = results.estimates();
    assertAgrees(estimates.mean(estimates.index().coldest(), 1 + NAMED), exact, 0.01, "r");
    assertThat(results.warnings()).noneMatch(warning -> warning.contains("separate molecules"));
  }

  @ParameterizedTest
  @CsvSource({"180, 0", "-170, 0", "-140, 10", "140, -10", "-1, 149", "1, -149"})
  void aDihedralsRangeMayCrossTheEndsOfTheCircle(double angle, double excess) {
    Restraint trans = new Restraint("trans", NAMED, OptionalDouble.of(360), 150, 210, 1);
    assertThat(trans.excess(angle)).isCloseTo(excess, within(1e-12));
  }

  @Test
  void aStiffnessMeantForRadiansGetsAWarning() {
    MolecularSystem chain =
        Molecules.of(
            "faults/trans",
            text -> text,
            each -> each.dihedral("t", "1:C1", "1:C2", "1:C3", "1:C4"));
    DoubleFunction<List<Diagnostic>> checks =
        stiffness -> {
          Restraint wall = new Restraint("t", NAMED, OptionalDouble.of(360), 180, 180, stiffness);
          return MoleculeChecks.ofInput(restrained(chain, Vectorise.WALKERS, wall));
        };
    assertThat(checks.apply(1000))
        .extracting(Diagnostic::code)
        .containsExactly(Code.STIFF_RESTRAINT);
    assertThat(checks.apply(0.305)).isEmpty();
  }
}
