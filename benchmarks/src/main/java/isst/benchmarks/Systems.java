package isst.benchmarks;

import isst.ensemble.WalkerSeed;
import isst.simd.Lanes;
import isst.simd.RandomLanes;
import java.nio.file.Path;
import java.util.Optional;

/** The systems that are timed, each with default settings, and the baselines that match them. */
final class Systems {
  static final Molecule ALANINE_12 =
      new Molecule(
          Path.of("conf/molecules/ala12.top"), Path.of("conf/molecules/ala12.gro"), "vacuum");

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

    Molecule in(String medium) {
      return new Molecule(topology, coordinates, medium);
    }

    double openMmStepsPerSecond(int steps) {
      return Processes.number(
          "benchmarks/baselines/openmm_baseline.py", topology, coordinates, solvent, steps);
    }

    double gromacsStepsPerSecond(String scheme, int steps) {
      return Processes.number(
          "benchmarks/baselines/gromacs_baseline.sh",
          topology.toAbsolutePath(),
          coordinates.toAbsolutePath(),
          steps,
          scheme);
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

  /** Returns the villin headpiece in vacuum, if the programs that prepare it are here. */
  static Optional<Molecule> villin(Path folder) {
    return Processes.output("benchmarks/baselines/villin.sh", folder)
        .map(
            unused ->
                new Molecule(folder.resolve("villin.top"), folder.resolve("villin.gro"), "vacuum"));
  }

  static RandomLanes randomLanes() {
    RandomLanes random = new RandomLanes();
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      random.restore(lane, new WalkerSeed(1, lane).laneState());
    }
    return random;
  }
}
