package isst.molecule.system;

import static isst.molecule.system.MoleculeSettings.RigidBonds.ALL_BONDS;
import static isst.molecule.system.MoleculeSettings.RigidBonds.H_BONDS;
import static isst.molecule.system.MoleculeSettings.RigidBonds.NONE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputException;
import isst.model.Model;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Constraint;
import isst.molecule.system.MoleculeSettings.Solvent;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StartTest {
  @Test
  void aRelaxedStructureIsLeftAlone() {
    Systems helix = Systems.helix();
    double[] relaxed = Systems.start(helix.model(NONE));
    // The file is a minimum, rounded to 0.001 nm.
    assertThat(relaxed).containsExactly(helix.coordinates(), within(0.002));
    assertThat(Systems.start(helix.at(relaxed).model(NONE))).isEqualTo(relaxed);
  }

  @Test
  void aThermalStructureStaysInItsBasin() {
    Systems helix = Systems.helix();
    Trajectory warm = new Trajectory(helix.model(NONE), 0.0005, 20, 0).run(500);
    double[] thermal = Systems.lane(warm.batch.position, 0);
    double[] start = Systems.start(helix.at(thermal).model(ALL_BONDS));
    assertThat(start).containsExactly(thermal, within(0.02));
    for (Bond bond : helix.topology().bonds()) {
      assertThat(Systems.distance(start, bond.i(), bond.j()))
          .isCloseTo(bond.length(), within(1e-9));
    }
  }

  @Property(tries = 10, seed = "7")
  void clashesComeApart(@ForAll long seed) {
    Systems dipeptide = Systems.dipeptide();
    Random random = new Random(seed);
    double[] squashed =
        Arrays.stream(dipeptide.coordinates())
            .map(x -> 0.4 * x + 0.02 * random.nextGaussian())
            .toArray();
    Model model = dipeptide.at(squashed).model(H_BONDS);
    assertThat(model.measure(squashed).total()).isGreaterThan(1e5);
    assertThat(model.measure(Systems.start(model)).total()).isLessThan(1000);
    assertThat(new Trajectory(model, 0.002, 5, 0).run(100).batch.energy[0]).isLessThan(1000);
  }

  @Test
  void onlyChemicalBondsToHydrogenAreRigid() {
    Sketch sketch = new Sketch().atom(0, 0, 0).atom(0.15, 0, 0);
    sketch.atom(new Atom("D", "MOL", 0, 1, "", 1, 4, 0, 0, 0.12, 0.85), 0, 0.101, 0);
    sketch.bonds.add(new Bond(0, 1, 0.16, 100, true));
    sketch.bonds.add(new Bond(0, 2, 0.1, 100, true));
    sketch.bonds.add(new Bond(1, 2, 0.3, 100, false));
    double[] start = Systems.start(sketch.build().model(H_BONDS));
    assertThat(Systems.distance(start, 0, 2)).isCloseTo(0.1, within(1e-9));
    assertThat(Systems.distance(start, 0, 1)).isCloseTo(0.15, within(1e-3));
    assertThat(Systems.distance(start, 1, 2)).isCloseTo(0.18, within(1e-2));
  }

  @Test
  void coincidentAtomsAreNamed() {
    Sketch sketch = new Sketch().atom(0, 0, 0).atom(1, 0, 0).atom(1, 0, 0);
    assertRefused(sketch, "atom 2 (C of MOL 1) and atom 3 (C of MOL 1) are at the same place");
  }

  @Test
  void chargesThatCollapseAreRefused() {
    Sketch sketch = new Sketch();
    sketch.atom(new Atom("A", "MOL", 0, 1, "", 6, 12, 1, 0, 0.17, 0.72), 0, 0, 0);
    sketch.atom(new Atom("B", "MOL", 0, 1, "", 6, 12, -1, 0, 0.17, 0.72), 0.1, 0, 0);
    assertRefused(sketch, "minimisation left a force");
  }

  @Test
  void impossibleConstraintsAreRefused() {
    Sketch sketch =
        new Sketch().atom(0, 0, 0).atom(0.1, 0, 0).atom(0.2, 0.01, 0).fix(0, 1).fix(1, 2);
    sketch.constraints.add(new Constraint(0, 2, 0.3));
    assertRefused(sketch, "cannot all be met");
    sketch.constraints.add(new Constraint(2, 0, 0.2));
    assertRefused(sketch, "at two lengths");
  }

  @Test
  void redundantConstraintsAreRefused() {
    Sketch square = new Sketch().atom(0, 0, 0).atom(0.1, 0, 0).atom(0, 0.1, 0).atom(0.1, 0.1, 0);
    square.fix(0, 1).fix(0, 2).fix(0, 3).fix(1, 2).fix(1, 3).fix(2, 3);
    assertRefused(square, "the other constraints already fix");
  }

  @Test
  void badParametersAreRefused() {
    assertRefused(
        new Sketch()
            .atom(0, 0, 0)
            .atom(new Atom("M", "MOL", 0, 1, "", 6, 0, 0, 0, 0.1, 1), 1, 0, 0),
        "needs a mass");
    Systems bare =
        new Sketch().atom(new Atom("H", "MOL", 0, 1, "", 1, 1, 0, 0, 0, 1), 0, 0, 0).build();
    assertThatThrownBy(() -> bare.model(NONE, Solvent.OBC2, 1)).hasMessageContaining("radius");
    assertThatThrownBy(() -> bare.model(NONE, Solvent.VACUUM, 0.1)).hasMessageContaining("cutoff");
  }

  private static void assertRefused(Sketch sketch, String reason) {
    assertThatThrownBy(() -> Systems.start(sketch.build().model(NONE)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
