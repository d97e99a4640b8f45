package isst.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys that choose a molecule's forces. */
class ForceFieldKeysTest {
  private static final Path DIPEPTIDE = Cli.ROOT.resolve("conf/alanine-dipeptide.conf");
  private static final Path SOLVENT = Cli.ROOT.resolve("core/src/test/resources/reference/solvent");

  @TempDir Path folder;

  /** The energies are OpenMM's, from that folder's energies.csv. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          solvent = obc2                                    | -706.531348
          solvent = obc2, radii = mbondi2                   | -711.836284
          solvent = gbn2                                    | -800.258836
          solvent = gbn2, salt = 0.15, surface-term = false | -833.655157
          """)
  void eachKeyReachesTheEnergy(String keys, double energy) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("tripeptide.conf"),
            "system { type = molecule, topology = \"%s\", coordinates = \"%s\", %s }"
                .formatted(
                    SOLVENT.resolve("tripeptide.prmtop"),
                    SOLVENT.resolve("tripeptide.inpcrd"),
                    keys));
    String row = Cli.succeed("energy", file).out().lines().toList().get(1);
    assertThat(Double.parseDouble(row.split(",", -1)[4])).isCloseTo(energy, within(1e-3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          salt = 0.1                    | system.salt  | implicit solvent
          solvent = gbn2, salt = 150    | system.salt  | mol/L
          solvent = gbn2, radii = file  | system.radii | no radii of its own
          solvent = obc2, radii = bondi | system.radii | mbondi3
          """)
  void aBadValueIsBlamedOnItsKey(String keys, String key, String reason) {
    Cli result = Cli.run("check", DIPEPTIDE, "--set", "system={" + keys + "}");
    assertThat(result.status()).isEqualTo(2);
    assertThat(result.err()).contains(key, reason);
  }
}
