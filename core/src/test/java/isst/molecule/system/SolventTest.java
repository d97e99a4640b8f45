package isst.molecule.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputException;
import isst.model.Model.Measurement;
import isst.molecule.force.ImplicitSolvent;
import isst.molecule.force.ImplicitSolvent.Kind;
import isst.molecule.force.Radii;
import isst.molecule.format.WholeSystems;
import isst.molecule.system.MoleculeSettings.RigidBonds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Against OpenMM 7.7's Reference platform with ParmEd's radii: see reference/solvent. */
class SolventTest {
  /** OpenMM's custom forces have 138.935485 for the Coulomb constant, and we have 138.935458. */
  private static final double COULOMB_MISMATCH = 2e-7;

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/solvent/energies.csv", numLinesToSkip = 1)
  void energiesAreOpenMms(
      String molecule, String kind, String radii, double salt, boolean surface, double energy)
      throws IOException {
    ImplicitSolvent solvent =
        new ImplicitSolvent(
            Kind.valueOf(kind.toUpperCase(Locale.ROOT)),
            Radii.valueOf(radii.toUpperCase(Locale.ROOT)),
            salt,
            surface);
    assertThat(measure(read(molecule), solvent).terms().get("solvent"))
        .isCloseTo(energy, within(1e-4 + COULOMB_MISMATCH * Math.abs(energy)));
  }

  @Test
  void forcesAreOpenMms() throws IOException {
    Systems system = Systems.tripeptide();
    double[] dry = system.model(RigidBonds.NONE).measure(system.coordinates()).gradient();
    double[] wet =
        measure(system, new ImplicitSolvent(Kind.GBN2, Radii.MBONDI3, 0.15, true)).gradient();
    double[] forces = new double[dry.length];
    Arrays.setAll(forces, k -> dry[k] - wet[k]);
    double[] expected =
        Files.readAllLines(Systems.REFERENCE.resolve("solvent/forces.csv")).stream()
            .skip(1)
            .flatMap(line -> Stream.of(line.split(",")))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(forces).containsExactly(expected, within(1e-3));
  }

  @Test
  void gbn2RefusesARadiusOutsideItsTable() {
    ImplicitSolvent mbondi = new ImplicitSolvent(Kind.GBN2, Radii.FILE, 0, true);
    assertThatThrownBy(() -> measure(Systems.tripeptide(), mbondi))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("HG1", "0.08 nm", "radii");
  }

  private static Measurement measure(Systems system, ImplicitSolvent solvent) {
    return system
        .model(RigidBonds.NONE, Optional.of(solvent), Double.POSITIVE_INFINITY)
        .measure(system.coordinates());
  }

  private static Systems read(String molecule) throws IOException {
    if (!molecule.equals("nucleotide")) {
      return molecule.equals("ala12")
          ? Systems.read("ala12/ala12.prmtop", "ala12/ala12.inpcrd")
          : Systems.tripeptide();
    }
    Path file = Systems.REFERENCE.resolve("solvent/tripeptide.prmtop");
    byte[] renamed = Files.readString(file).replace("THR ", "DT  ").getBytes(UTF_8);
    return new Systems(
        WholeSystems.readTopology(file, List.of(), unused -> Optional.of(renamed)),
        Systems.tripeptide().coordinates());
  }
}
