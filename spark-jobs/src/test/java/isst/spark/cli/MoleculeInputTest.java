package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
}
