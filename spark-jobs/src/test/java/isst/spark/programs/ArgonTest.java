package isst.spark.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.spark.cli.Cli;
import isst.spark.cli.Results;
import isst.spark.programs.Outside.Measured;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Argon with forces from LAMMPS and ASE, against a formula and against LAMMPS's own dynamics. */
@Tag("needs-tools")
class ArgonTest {
  private static final double BOLTZMANN = 0.008314462618;
  private static final double KCAL = 4.184;

  @TempDir Path scratch;

  /** The example's cluster as a formula, in nm and kJ/mol. A spring holds its centre. */
  private static String formula() throws IOException {
    List<String[]> atoms =
        Files.readAllLines(Cli.ROOT.resolve("examples/argon/cluster.xyz")).stream()
            .skip(2)
            .map(line -> line.trim().split("\\s+"))
            .toList();
    Object[] starts =
        IntStream.rangeClosed(1, 3)
            .mapToObj(k -> atoms.stream().map(atom -> atom[k] + "e-1").toList())
            .toArray();
    return """
        system {
          type = expression
          coordinates { x = %s, y = %s, z = %s }
          definitions {
            "s6(i, j)" = "(0.3405^2 / ((x[i] - x[j])^2 + (y[i] - y[j])^2 + (z[i] - z[j])^2))^3"
            centre = "(sum(i, 0, 12, x[i])^2 + sum(i, 0, 12, y[i])^2 + sum(i, 0, 12, z[i])^2) / 169"
            rg = "sqrt(sum(i, 0, 12, x[i]^2 + y[i]^2 + z[i]^2) / 13 - centre)"
          }
          energy = "4 * 0.238 * 4.184 * sum(i, 0, 11, sum(j, i + 1, 12, s6(i, j)^2 - s6(i, j))) + 2500 * max(0, rg - 0.45)^2"
          untempered = "1000 * centre"
        }
        run.steps = 1
        tempering.beta = [3, 6]
        """
        .formatted(starts);
  }

  @ParameterizedTest
  @ValueSource(strings = {"argon/cluster.conf", "argon/cluster-ase.conf"})
  void theClusterHasTheFormulasEnergy(String example) throws IOException {
    assertThat(Outside.energy(scratch, Outside.example(example)))
        .isCloseTo(Outside.energy(scratch, formula()), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"argon/cluster.conf, 20000, 0.1, 1.5", "argon/cluster-ase.conf, 1000, 0.5, 6"})
  void theClusterHasTheFormulasAverages(
      String example, int steps, double energyError, double capacityError) throws IOException {
    String betas = List.of(1 / (BOLTZMANN * 20), 1 / (BOLTZMANN * 12)).toString();
    // The formula follows a dynamics too. A jump could strand a walker in an isomer at 20 K.
    Results exact =
        Outside.run(
            scratch,
            formula()
                + """
                tempering.beta = %1$s
                observe.beta = %1$s
                dynamics { time-step = 0.005, friction = 5 }
                run { steps = 60000, warm-up = 5000 }
                """
                    .formatted(betas));
    Results found =
        Outside.run(
            scratch,
            Outside.example(example)
                + """
                tempering.temperature = [12, 20]
                observe.temperature = [12, 20]
                dynamics.friction = 3
                run { walkers = 8, steps = %d, warm-up = 500 }
                """
                    .formatted(steps));
    for (int i = 0; i < 2; i++) {
      Results.Row ours = found.table("thermodynamics").get(i);
      Results.Row theirs = exact.table("thermodynamics").get(i);
      Measured.of(ours, "energy").assertAgrees(Measured.of(theirs, "energy"), energyError);
      Measured.of(ours, "heat_capacity")
          .assertAgrees(Measured.of(theirs, "heat_capacity"), capacityError);
    }
  }

  @Test
  void theLiquidAgreesWithLammpsOwnLangevinDynamics() throws Exception {
    String script = Files.readString(Cli.ROOT.resolve("examples/argon/liquid.lmp"));
    Files.writeString(
        scratch.resolve("own.lmp"),
        script.substring(0, script.indexOf("fix 1"))
            + """
            timestep 10
            fix 1 all nve
            fix 2 all langevin 100 100 200 1
            run 3000
            fix 3 all ave/time 10 1 10 c_thermo_pe file energies.txt
            run 30000
            """);
    Outside.execute(scratch, "lmp", "-in", "own.lmp");
    double[] energies =
        Files.readAllLines(scratch.resolve("energies.txt")).stream()
            .filter(line -> !line.startsWith("#"))
            .mapToDouble(line -> KCAL * Double.parseDouble(line.split(" ")[1]))
            .toArray();
    Results found =
        Outside.run(
            scratch,
            Outside.example("argon/liquid.conf")
                + """
                tempering.temperature = [97, 103]
                observe.temperature = [100]
                dynamics.friction = 5
                run { walkers = 4, steps = 4000 }
                """);
    Measured.of(found.table("thermodynamics").get(0), "energy")
        .assertAgrees(Measured.ofSeries(energies), 3);
  }

  @Test
  void aSlantedCellAndAtomsOutsideItGiveAsesOwnEnergy() throws Exception {
    double expected =
        Double.parseDouble(
            Outside.execute(scratch, Outside.PYTHON, Outside.SCRIPTS.resolve("slanted.py")));
    String system =
        """
        system { type = ipi, structure = slanted.xyz, command = %s }
        tempering.temperature = [90, 100]
        run.steps = 1
        """;
    Files.copy(Outside.SCRIPTS.resolve("slanted.py"), scratch.resolve("slanted.py"));
    Files.copy(Outside.SCRIPTS.resolve("slanted.lmp"), scratch.resolve("slanted.lmp"));
    for (String command :
        List.of(
            "[\"{python}\", slanted.py, \"{socket}\"]",
            "[lmp, -in, slanted.lmp, -var, socket, \"{socket}\"]")) {
      assertThat(Outside.energy(scratch, system.formatted(command)))
          .isCloseTo(expected, within(1e-3));
    }
  }

  @Test
  void lammpsWithOtherAtomsIsStopped() throws IOException {
    Files.writeString(scratch.resolve("two.xyz"), "2\n\nAr 0 0 0\nAr 0 0 4\n");
    Path configuration =
        Outside.write(
            scratch, Outside.example("argon/cluster.conf") + "system.structure = two.xyz");
    assertThat(Cli.run("run", configuration, "--out", scratch.resolve("out")).err())
        .contains("LAMMPS has 13 atoms, but system.structure has 2");
  }
}
