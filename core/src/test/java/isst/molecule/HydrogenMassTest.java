package isst.molecule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputFiles;
import isst.molecule.format.WholeSystems;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The expected masses are worked out by hand from the files. */
class HydrogenMassTest {
  private static Topology read(String name) {
    return WholeSystems.readTopology(
        Path.of("src/test/resources", name), List.of(), InputFiles.onDisk());
  }

  private static double[] masses(Topology topology) {
    return topology.atoms().stream().mapToDouble(Topology.Atom::mass).toArray();
  }

  @Test
  void hydrogensOnBondsConstraintsAndRigidWaterTakeFromTheirHeavyAtom() {
    Topology heavy = HydrogenMass.repartition(read("formats/features.top"), 3.008);
    double[] expected = {
      3.008, 12.007, 13, 12.011, 10.011, 3.008, 11.999, 3.008, 3.008, 11.999, 3.008, 3.008
    };
    assertThat(masses(heavy)).containsExactly(expected, within(1e-12));
    assertThat(masses(HydrogenMass.repartition(HydrogenMass.repartition(heavy, 4), 3.008)))
        .containsExactly(expected, within(1e-12));
  }

  @Test
  void refusesWhatCannotBeDone() {
    assertThatThrownBy(() -> HydrogenMass.repartition(read("faults/nitrile.top"), 5))
        .hasMessageContaining("atom 1 (C1 of NIT 1) with 0.034 amu");
    assertThatThrownBy(() -> HydrogenMass.repartition(read("faults/beads.top"), 3))
        .hasMessageContaining("no hydrogen");
  }
}
