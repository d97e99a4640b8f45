package isst.benchmarks;

import isst.dynamics.WalkerSeed;
import isst.simd.Lanes;
import isst.simd.RandomLanes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The systems that are timed, each with default settings, and the baselines that match them. */
final class Systems {
  static final Molecule ALANINE_12 =
      new Molecule(
          Path.of("conf/molecules/ala12.top"), Path.of("conf/molecules/ala12.gro"), "vacuum");
  static final Molecule PEPTIDE =
      new Molecule(
          Path.of("core/src/test/resources/reference/peptide/amber99sb-ildn.top"),
          Path.of("core/src/test/resources/reference/peptide/amber99sb-ildn.gro"),
          "obc2");

  private Systems() {}

  /** A solved model of some size, on 25 nodes. */
  record Solved(String type, int size) {
    String configuration() {
      String sizeKey = type.equals("harmonic") ? "dimensions" : "spins";
      return "system { type = %s, %s = %s }\ntempering.beta = [1, 3]\n"
          .formatted(type, sizeKey, size);
    }

    double nativeStepsPerSecond() {
      return Processes.number("benchmarks/target/isst_baseline", type, size, 25, 2e8 / (size + 20));
    }
  }

  /** A molecule with all its bonds constrained. */
  record Molecule(Path topology, Path coordinates, String solvent) {
    String configuration() {
      return """
          system { type = molecule, topology = "%s", coordinates = "%s" }
          system { constraints = all-bonds, solvent = %s }
          tempering.temperature = [300, 500]
          """
          .formatted(topology, coordinates, solvent);
    }

    double openMmStepsPerSecond(int steps) {
      return Processes.number(
          "benchmarks/baselines/openmm_baseline.py", topology, coordinates, solvent, steps);
    }

    double gromacsStepsPerSecond(int steps) {
      return Processes.number(
          "benchmarks/baselines/gromacs_baseline.sh",
          topology.toAbsolutePath(),
          coordinates.toAbsolutePath(),
          steps);
    }
  }

  static String magnetAsFormula(int spins) {
    return """
        system {
          type = expression
          parameters.K = %s
          coordinates.t { length = ${system.parameters.K}, uniform = [-3.14, 3.14], periodic = true }
          observables { m = "sum(i, 0, K - 1, cos(t[i])) / K", m_squared = "m^2" }
          energy = "-K * m^2 / 2"
        }
        tempering.beta = [1, 3]
        dynamics.time-step = 0.1
        """
        .formatted(spins);
  }

  /** Returns five chains of Alanine-12, 3 nm apart: 660 atoms. */
  static Molecule fiveChains(Path folder) throws IOException {
    List<String> lines = Files.readAllLines(ALANINE_12.coordinates);
    List<String> atoms = lines.subList(2, lines.size() - 1);
    List<String> copies =
        new ArrayList<>(List.of(lines.get(0), Integer.toString(5 * atoms.size())));
    for (int chain = 0; chain < 5; chain++) {
      for (String atom : atoms) {
        double x = Double.parseDouble(atom.substring(20, 28)) + 3 * chain;
        copies.add(
            atom.substring(0, 20) + String.format(Locale.ROOT, "%8.3f", x) + atom.substring(28));
      }
    }
    copies.add(lines.get(lines.size() - 1));
    String topology = Files.readString(ALANINE_12.topology).replaceFirst("1\\s*\\z", "5\n");
    return new Molecule(
        Files.writeString(folder.resolve("five.top"), topology),
        Files.write(folder.resolve("five.gro"), copies),
        "vacuum");
  }

  static RandomLanes randomLanes() {
    RandomLanes random = new RandomLanes();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      random.restore(lane, new WalkerSeed(1, lane).laneState());
    }
    return random;
  }
}
