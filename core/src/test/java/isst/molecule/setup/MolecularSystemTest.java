package isst.molecule.setup;

import static isst.engine.Trial.assertAgrees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.checks.MoleculeChecks;
import isst.diagnostics.Code;
import isst.diagnostics.Diagnostic;
import isst.engine.Trial;
import isst.ensemble.Divergence;
import isst.estimate.Estimate;
import isst.estimate.Estimates;
import isst.model.Model;
import isst.model.Units;
import isst.results.RunResults;
import isst.settings.Setting;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Short runs of small molecules whose answers follow from symmetry or equipartition. */
class MolecularSystemTest {
  private static final double ROOM = Units.MOLECULAR.betaAt(300);

  static RunResults run(Model model) {
    return new Trial(model, 20_000, Units.MOLECULAR.betaAt(500), ROOM)
        .set(Setting.WALKERS, 16L)
        .set(Setting.NODES, 4L)
        .set(Setting.WARM_UP, 10_000L)
        .reportAt(ROOM)
        .run();
  }

  private static MolecularSystem chain(String name, UnaryOperator<String> edit) {
    return Molecules.of(name, edit, each -> each.dihedral("twist", "1:C1", "1:C2", "1:C3", "1:C4"));
  }

  @Test
  void threeSpringsBetweenUnitBeadsHaveAHeatCapacityOfThreeHalves() {
    Estimates estimates = run(Molecules.of("faults/beads")).estimates();
    assertAgrees(estimates.heatCapacity(estimates.index().coldest()), 1.5, 0.15, "heat capacity");
  }

  @Test
  void aChainThatIsHeldTransReads180AndGetsNoWarning() {
    RunResults results = run(chain("faults/trans", text -> text));
    Estimate mean = results.estimates().mean(results.estimates().index().coldest(), 3);
    assertAgrees(new Estimate(Math.abs(mean.value()), mean.error()), 180, 0.03, "twist");
    assertThat(mean.error()).isLessThan(1);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void anEqualWellBehindAHighBarrierIsNamed() {
    Diagnostic found = run(chain("faults/isomer", text -> text)).diagnostics().get(0);
    assertThat(found.code()).isEqualTo(Code.UNREACHED_ISOMER);
    assertThat(found.figures()).containsEntry("observable", "twist").containsEntry("angle", 0.0);
    assertThat((double) found.figures().get("percent")).isCloseTo(50, within(0.1));
    assertThat((double) found.figures().get("barrier")).isCloseTo(84, within(0.1));
  }

  @Test
  void aWellThatWalkersReachIsNot() {
    MolecularSystem soft = chain("faults/isomer", text -> text.replace("180 42 2", "180 4 2"));
    assertThat(run(soft).diagnostics())
        .extracting(Diagnostic::code)
        .doesNotContain(Code.UNREACHED_ISOMER);
  }

  /** Amber's H-N-C-O term of 8.368 (1 + cos φ) kJ/mol puts cis 16.7 kJ/mol above trans. */
  @Test
  void anOrdinaryPeptideBondsCisIsomerIsTooRareToMatter() {
    MolecularSystem dipeptide =
        Molecules.of(
            "reference/dipeptide/dipeptide",
            text -> text,
            each -> each.dihedral("omega", "1:CH3", "1:C", "2:N", "2:CA"));
    TorsionProfile.Isomer cis =
        dipeptide.profile(2).orElseThrow().beyond(180, 30, ROOM).orElseThrow();
    // The start is not quite flat, so the well is within its own width of zero.
    assertThat(cis.angle()).isCloseTo(0, within(7.0));
    assertThat(Math.log(cis.probability())).isCloseTo(-ROOM * 16.736, within(0.1));
    assertThat(MoleculeChecks.ofInput(dipeptide)).isEmpty();
  }

  @Test
  void aTorsionThroughAStraightAngleIsBlamedInsteadOfTheTimeStep() {
    MolecularSystem nitrile = Molecules.of("faults/nitrile");
    assertThat(MoleculeChecks.ofInput(nitrile))
        .extracting(Diagnostic::code)
        .containsExactly(Code.STRAIGHT_TORSION);
    assertThatThrownBy(() -> run(nitrile))
        .isInstanceOf(Divergence.class)
        .hasMessageContainingAll("2-1-5-6", "1-5-6 is 180")
        .hasMessageNotContaining("Reduce");
    assertThat(
            MoleculeChecks.ofInput(
                Molecules.of("faults/nitrile", text -> text.replace("180 9 2", "180 0 2"), p -> p)))
        .isEmpty();
  }

  @Test
  void moleculesThatNothingTiesTogetherGetAWarning() {
    assertThat(run(Molecules.of("faults/balls")).warnings().get(0))
        .contains("2 separate molecules", "atom 2 (C of BAL 1)");
  }
}
