package isst.molecule.system;

import static isst.molecule.system.MoleculeSettings.RigidBonds.ALL_BONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.model.Model.Measurement;
import isst.molecule.system.MoleculeSettings.Solvent;
import java.io.IOException;
import java.nio.file.Files;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against OpenMM's Reference platform and GROMACS in double precision. */
class ReferenceEnergyTest {
  @ParameterizedTest
  @CsvSource({
    "ala12.top, ala12.gro, ala12.gro, ala12-forces.csv",
    "ala12.top, coil.gro, coil.gro, coil-forces.csv",
    "ala12.prmtop, ala12.inpcrd, ala12.gro, ala12-forces.csv"
  })
  void alanine12(String topology, String coordinates, String row, String forces)
      throws IOException {
    Systems system = Systems.read("ala12/" + topology, "ala12/" + coordinates);
    Measurement found = system.model(ALL_BONDS).measure(system.coordinates());
    assertTerms(found, "ala12/energies.csv", row);
    double[] gradient =
        Files.readAllLines(Systems.REFERENCE.resolve("ala12/" + forces)).stream()
            .skip(1)
            .flatMap(line -> Stream.of(line.split(",")))
            .mapToDouble(force -> -Double.parseDouble(force))
            .toArray();
    assertThat(found.gradient()).containsExactly(gradient, within(0.01));
  }

  @Test
  void obc2() {
    Systems system = Systems.read("ala12/ala12.prmtop", "ala12/ala12.inpcrd");
    Measurement found =
        system
            .model(ALL_BONDS, Solvent.OBC2, Double.POSITIVE_INFINITY)
            .measure(system.coordinates());
    assertThat(found.terms().get("solvent")).isCloseTo(-176.384800, within(0.001));
    assertThat(found.total()).isCloseTo(-226.712267 - 176.384800, within(0.001));
  }

  @Tag("needs-tools")
  @ParameterizedTest
  @ValueSource(strings = {"amber99sb-ildn", "oplsaa", "charmm27"})
  void peptide(String forceField) throws IOException {
    Systems system = Systems.peptide(forceField);
    Measurement found = system.model(ALL_BONDS).measure(system.coordinates());
    assertTerms(found, "peptide/energies.csv", forceField);
  }

  private static void assertTerms(Measurement found, String file, String row) throws IOException {
    double[] expected =
        Files.readAllLines(Systems.REFERENCE.resolve(file)).stream()
            .filter(line -> line.startsWith(row + ","))
            .flatMap(line -> Stream.of(line.split(",")).skip(1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(found.terms().keySet())
        .containsExactly("bond", "angle", "dihedral", "nonbonded", "solvent");
    assertThat(found.terms().values().stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(
            new double[] {expected[0], expected[1], expected[2], expected[3], 0}, within(0.001));
    assertThat(found.total()).isCloseTo(expected[4], within(0.001));
  }
}
