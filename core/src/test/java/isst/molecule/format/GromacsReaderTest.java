package isst.molecule.format;

import static isst.molecule.format.Samples.assertRefused;
import static isst.molecule.format.Samples.edit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputFiles;
import isst.molecule.Topology;
import isst.molecule.Topology.Constraint;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GromacsReaderTest {
  private static final String FEATURES = Samples.text("formats/features.top");

  private static double energy(Topology topology) {
    return PlainEnergy.of(
        topology, Samples.coordinates(Samples.text("formats/features.gro"), topology));
  }

  /**
   * The answers are sums over the parameters that grompp 2022.5 resolves, as gmx dump lists them.
   */
  @ParameterizedTest
  @CsvSource({
    "1 2 yes, 1 2 yes, 136.5321",
    "1 2 yes, 1 3 yes, 136.5637",
    "'A  0.31 ', 'A -0.31 ', 136.9325"
  })
  void resolvesParametersAsGromppDoes(String from, String to, double expected) {
    assertThat(energy(Samples.topology(edit(FEATURES, from, to))))
        .isCloseTo(expected, within(1e-3));
  }

  @Test
  void ruleOneCombinesC6AndC12() {
    Topology topology = Samples.topology(edit(FEATURES, "1 2 yes", "1 1 yes"));
    assertThat(topology.lennardJones()[0][1])
        .isEqualTo(new Topology.LennardJones(Math.sqrt(0.20 * 0.31), Math.sqrt(0.06 * 0.70)));
  }

  @Test
  void readsAtomsAndConstraints() {
    Topology topology = Samples.topology(FEATURES);
    assertThat(topology.atoms().stream().map(Topology.Atom::element))
        .containsExactly(1, 7, 6, 6, 6, 1, 8, 1, 1, 8, 1, 1);
    assertThat(topology.atoms().stream().map(Topology.Atom::residue))
        .containsExactly(0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3);
    assertThat(topology.constraints())
        .hasSize(7)
        .contains(
            new Constraint(4, 5, 0.109),
            new Constraint(9, 11, 0.1),
            new Constraint(10, 11, 0.1633));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          1 2 yes @ 2 2 yes @ Buckingham
          1 2 yes @ 1 2 no @ gen-pairs is off
          0.5 0.8 @ 0.5 0.8 9 @ repulsion power
          1 SHORT_BOND @ 1 LONG_BOND @ defined macro
          1 SHORT_BOND @ 2 SHORT_BOND @ GROMOS quartic bond
          1 SHORT_BOND @ 77 SHORT_BOND @ function type 77
          1 SHORT_BOND @ 1 0.11 @ expected 2 parameters
          1 SHORT_BOND @ 1 0.11 1e999 @ too large
          3 1 109 @ 3 2 109 @ GROMOS cosine angle
          3 1 109 300 @ 3 1 @ no parameters for [ angles ]
          3 1 109 @ 9 1 109 @ no atom 9
          3 1 109 @ 1 1 109 @ one atom twice
          4.6 2 @ 4.6 2.5 @ multiplicity
          10  7.0 2 ; @ 10 7 2|N CA CB X 9 0 1 4 ; @ adjacent lines
          10  7.0 2 ; @ 10 7 2|N CA CB X 9 30 2 1 ; @ adjacent lines
          exclusions @ exceptions @ unknown directive
          exclusions @ position_restraints @ not supported
          exclusions @ bondtypes @ before the first
          2 N  1 @ 2 Q 1 @ not in [ atomtypes ]
          13.0 @ 0 @ positive mass
          Chain 1 @ Unused 1 @ virtual sites
          Chain 1 @ Other 1 @ no [ moleculetype ]
          SOL   2 @ SOL 3000 @ explicit solvent
          SOL   2 @ SOL 30|SOL 30 @ explicit solvent
          SOL   2 @ SOL 2|[ intermolecular_interactions ] @ not supported
          Chain 3 @ Chain 99 @ nrexcl
          '#undef GONE' @ '' @ cannot find 'absent.itp'
          '#undef GONE' @ '#include "in"' @ include itself
          '#undef GONE' @ '#if 1' @ use #ifdef
          '#undef GONE' @ '#undef GONE|#ifndef A' @ no #endif
          '#undef GONE' @ '#else' @ no #ifdef
          STIFF 250000 @ STIFF STIFF @ refer to itself
          later one wins @ later \\\\ @ hides this line
          """)
  void refusesWithTheLineAndTheReason(String from, String to, String reason) {
    String text = edit(FEATURES, from, to);
    assertRefused(() -> Samples.topology(text), reason);
  }

  @Test
  void looksBesideTheFileAndThenInEachFolder() {
    Map<String, String> texts =
        Map.of(
            "run/a.top", "#include \"ff/main.itp\"",
            "one/ff/main.itp", "#include <part.itp>",
            "one/ff/part.itp", FEATURES,
            "one/part.itp", "#error wrong",
            "two/ff/main.itp", "#error wrong");
    List<Path> folders = List.of(Path.of("one"), Path.of("two"));
    assertThat(
            energy(WholeSystems.readTopology(Path.of("run/a.top"), folders, Samples.files(texts))))
        .isEqualTo(energy(Samples.topology(FEATURES)));
  }

  @Test
  void findsAnInstalledGromacs(@TempDir Path root) throws IOException {
    Path library = Files.createDirectory(root.resolve("library"));
    Path top = Files.createDirectories(root.toRealPath().resolve("share/gromacs/top"));
    Path bin = Files.createDirectory(root.resolve("bin"));
    Files.createFile(bin.resolve("gmx"));
    assertThat(
            MoleculeFiles.installedIncludeFolders(
                Map.of("GMXLIB", library.toString(), "PATH", bin.toString())))
        .startsWith(library, top);
  }

  @Test
  void stopsMacrosThatMultiply() {
    String macros =
        IntStream.range(0, 12)
            .mapToObj(n -> "#define M" + n + (" M" + (n + 1)).repeat(10) + "\n")
            .collect(Collectors.joining());
    assertRefused(() -> Samples.topology(macros + "M0"), "too long");
  }

  @Test
  void limitsTheAtoms() {
    String text = Samples.text("reference/ala12/ala12.top");
    assertThat(Samples.topology(edit(text, "system1 +1\\b", "system1 37")).atoms()).hasSize(4884);
    assertRefused(() -> Samples.topology(edit(text, "system1 +1\\b", "system1 38")), "5000 atoms");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
  void readsTheSameHoweverItWasSaved(String encoding) {
    String mark = encoding.equals("UTF-8") ? "\uFEFF" : "";
    String saved =
        mark + ("; Ångström\n" + FEATURES).replace(" ", "\t\u00A0").replace("\n", "\r\n");
    InputFiles files = file -> Optional.of(saved.getBytes(Charset.forName(encoding)));
    assertThat(WholeSystems.readTopology(Path.of("in"), List.of(), files))
        .usingRecursiveComparison()
        .isEqualTo(Samples.topology(FEATURES));
  }

  @ParameterizedTest
  @CsvSource({
    "CH3 HG HG HG, 2.939 4.032 4.032 4.032, 6 1 1 1",
    "N H, 11.991 3.024, 7 1",
    "OW D D, 15.999 2.014 2.014, 8 1 1",
    "CH2 SG, 14.027 32.06, 6 16",
    "HG, 200.59, 80",
    "CA, 40.08, 20",
    "HE, 4.003, 2",
    "CA CA CA, 1 1 1, 0 0 0",
    "P H H, 1 1 1, 0 0 0",
    "B B, 3 3, 0 0",
    "BB SC, 72.63 1, 32 0",
    "H1 H2, 1.008 1.008, 1 1",
    "O H, 16 1, 8 1",
    "A1 A2, 14.007 1.008, 7 1",
    "A1 A2 A3, 7.979 3.024 3.024, 6 1 1"
  })
  void infersElementsAroundACentralAtom(String names, String masses, String elements) {
    StringBuilder text =
        new StringBuilder("[defaults]\n1 2\n[atomtypes]\nt 0 0 A 0 0\n[moleculetype]\nm 3\n");
    List<String> name = List.of(names.split(" "));
    List<String> mass = List.of(masses.split(" "));
    for (int i = 1; i <= name.size(); i++) {
      text.append("[atoms]\n" + i + " t 1 R " + name.get(i - 1) + " 1 0 " + mass.get(i - 1) + "\n");
      text.append(i > 1 ? "[bonds]\n1 " + i + " 5\n" : "");
    }
    assertThat(
            Samples.topology(text + "[molecules]\nm 1").atoms().stream()
                .map(atom -> "" + atom.element()))
        .containsExactly(elements.split(" "));
  }

  @ParameterizedTest
  @Tag("needs-tools")
  @CsvSource({"amber99sb-ildn, -400.429922", "oplsaa, -1229.648104"})
  void matchesGromacsWithItsOwnForceFields(String name, double expected) {
    Path folder = Samples.RESOURCES.resolve("reference/peptide");
    Topology topology =
        WholeSystems.readTopology(
            folder.resolve(name + ".top"),
            MoleculeFiles.installedIncludeFolders(),
            InputFiles.onDisk());
    double[] position =
        WholeSystems.readCoordinates(folder.resolve(name + ".gro"), topology, InputFiles.onDisk());
    assertThat(PlainEnergy.of(topology, position)).isCloseTo(expected, within(1e-4));
  }
}
