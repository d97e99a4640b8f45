package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.ensemble.Walker;
import isst.input.InputFiles;
import isst.model.Model;
import isst.spark.config.JobText;
import isst.spark.config.Start;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A molecule's keys and early warnings, through the commands that need no Spark. */
class MoleculeInputTest {
  private static final Path RESOURCES = Cli.ROOT.resolve("core/src/test/resources");

  @TempDir Path folder;

  private Path configuration(String topology, String coordinates, String more) throws IOException {
    return Files.writeString(
        folder.resolve("m.conf"),
        """
        system { type = molecule, topology = "%s", coordinates = "%s"
          %s
        }
        tempering.temperature = [300, 500]
        run.steps = 1000
        """
            .formatted(RESOURCES.resolve(topology), RESOURCES.resolve(coordinates), more));
  }

  private Path configuration(String name, String more) throws IOException {
    return configuration(name + ".top", name + ".gro", more);
  }

  @Test
  void checkAndEnergyGiveTheWarningsThatNeedNoDynamics() throws IOException {
    Path file = configuration("formats/features", "");
    assertThat(Cli.succeed("check", file).warnings())
        .isEqualTo(Cli.succeed("energy", file).warnings())
        .satisfiesExactly(
            first ->
                assertThat(first).contains("features.top:13: this line replaces the atom type"),
            second -> assertThat(second).contains("3 separate molecules"));
  }

  @Test
  void includeAsAKeyAsksForQuotes() throws IOException {
    Cli bare = Cli.run("energy", configuration("formats/features", "include = [\".\"]"));
    assertThat(bare.status()).isNotZero();
    assertThat(bare.err()).contains("m.conf:2:", "put the key in quotes");
    Cli.succeed("energy", configuration("formats/features", "\"include\" = [\".\"]"));
  }

  @Test
  void obc2WarnsOfAnotherSetOfRadii() throws IOException {
    Path mbondi = configuration("faults/methanol.prmtop", "faults/methanol.gro", "");
    assertThat(Cli.succeed("energy", mbondi).warnings()).isEmpty();
    assertThat(Cli.succeed("energy", mbondi, "--set", "system.solvent=obc2").warnings())
        .singleElement()
        .asString()
        .contains("atom 2 (H1 of ALC 1) has 0.13 nm", "mbondi2");
    Path mbondi2 =
        configuration(
            "reference/ala12/ala12.prmtop", "reference/ala12/ala12.gro", "solvent = obc2");
    assertThat(Cli.succeed("energy", mbondi2).warnings()).isEmpty();
  }

  private static double total(Path file, String setting) {
    String row = Cli.succeed("energy", file, "--set", setting).out().strip();
    return Double.parseDouble(row.substring(row.lastIndexOf(',') + 1));
  }

  /** The first bond is 0.153 nm long, so at a length of 0.143 it has ½ K (0.01)². */
  @ParameterizedTest
  @ValueSource(strings = {"[STRETCHED, \"K=2e5\"]", "\"-DSTRETCHED  -DK=2e5\""})
  void defineChoosesBranchesAndGivesValues(String macros) throws IOException {
    Path top =
        Files.writeString(
            folder.resolve("m.top"),
            Files.readString(RESOURCES.resolve("faults/pentane.top"))
                .replace("[ pairs ]", "#ifdef STRETCHED\n1 2 6 0.143 K\n#endif\n[ pairs ]"));
    Path file = configuration(top.toString(), "faults/pentane.gro", "");
    assertThat(total(file, "system.define=" + macros) - total(file, "system.define=[]"))
        .isCloseTo(10, within(1e-9));
  }

  /** The first bond is 0.153 nm long, which is 0.047 short of the range. */
  @Test
  void aRestraintIsATermOfTheEnergy() throws IOException {
    Path file = configuration("faults/pentane", "observables.r.distance = [\"1:C1\", \"1:C2\"]");
    String wall = "system.restraints.apart={ of = r, range = [0.2, 0.3], stiffness = 1000 }";
    assertThat(total(file, wall) - total(file, "system.restraints={}"))
        .isCloseTo(500 * 0.047 * 0.047, within(1e-9));
    assertThat(Cli.succeed("energy", file, "--set", wall).out()).contains("restraint,total");
  }

  @Test
  void walkersTakeTheStartingStructuresInTurn() {
    Model model =
        Start.of(
                JobText.ofFile(
                    Cli.ROOT.resolve("conf/paper/figure-9.conf"), List.of(), InputFiles.onDisk()))
            .model();
    for (int walker = 0; walker < 4; walker++) {
      double rmsd = model.observe(Walker.start(model, 1, walker).position())[2];
      // MDTraj puts the coil 0.552 nm from the helix, before it is relaxed.
      assertThat(rmsd).isCloseTo(walker % 2 == 0 ? 0 : 0.552, within(0.03));
    }
  }

  @Test
  void hydrogenMassChangesTheDynamicsButNotTheRadiusOfGyration() throws IOException {
    Path file = configuration("faults/nitrile", "");
    Start plain = Start.of(JobText.ofFile(file, List.of(), InputFiles.onDisk()));
    Model heavy =
        Start.of(JobText.ofFile(file, List.of("system.hydrogen-mass=3"), InputFiles.onDisk()))
            .model();
    assertThat(heavy.masses()[3]).isEqualTo(3);
    assertThat(heavy.observe(plain.position())).isEqualTo(plain.model().observe(plain.position()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          define = ["-I/usr"] @ system.define: '-I/usr' is not a macro
          hydrogen-mass = 0 @ system.hydrogen-mass: expected a mass of 1 amu or more
          hydrogen-mass = 6 @ system.hydrogen-mass: this would leave atom 1
          coordinates = [] @ system.coordinates: expected a file, or a list of files
          coordinates = [absent.gro] @ system.coordinates: there is no file
          restraints.a { of = gr, range = [0, 1], stiffness = 1 } @ system.restraints.a.of:
          restraints.a { of = rg, range = [1, 0], stiffness = 1 } @ a.range: expected two numbers
          restraints.a { of = rg, range = [0, 1], stiffness = -1 } @ a.stiffness: expected
          restraints.a { of = rg, range = [0, 1] } @ a.stiffness: this key is required
          remove-solvent = water @ system.remove-solvent: expected
          """)
  void aBadValueIsBlamedOnItsKey(String setting, String message) throws IOException {
    Cli result = Cli.run("check", configuration("reference/dipeptide/dipeptide", setting));
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains("m.conf:2", message);
  }
}
