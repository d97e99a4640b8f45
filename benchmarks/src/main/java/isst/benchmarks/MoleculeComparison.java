package isst.benchmarks;

import isst.benchmarks.Comparison.Baseline;
import isst.benchmarks.Systems.Molecule;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;

/** Times molecules beside GROMACS, and in implicit solvent, which GROMACS lacks, beside OpenMM. */
record MoleculeComparison(Comparison comparison, Timer timer) {
  /** Given weights spare minutes of annealing. A step costs the same. */
  private static final String NO_WARM_UP = "tempering.weights = uniform\nrun.warm-up = 0\n";

  private static final String BATCH = "run.walkers = 16\n";
  private static final String ONE_LANE = "run.walkers = 1\n";
  private static final String ATOMS = "run.walkers = 1\nsystem.vectorise = atoms\n";

  void run(Path scratch) {
    inVacuum("Alanine-12", Systems.ALANINE_12, 160_000);
    Systems.villin(scratch)
        .ifPresentOrElse(
            villin -> {
              inVacuum("villin", villin, 16_000);
              inSolvent("villin", villin, 3_000);
            },
            () -> Comparison.print("villin", "", "needs GROMACS and OpenMM", "", ""));
  }

  private void inVacuum(String name, Molecule molecule, int steps) {
    Baseline plain = gromacs(molecule, "md", steps / 4);
    comparison.rows(name + ", summed over walkers", warmed(molecule, BATCH, steps / 8), plain);
    comparison.rows(
        name + ", one walker across atoms",
        warmed(molecule, ATOMS, steps),
        gromacs(molecule, "sd-energy", steps / 10),
        plain);
  }

  private void inSolvent(String name, Molecule molecule, int steps) {
    Molecule solvated = molecule.in("obc2");
    comparison.rows(
        name + " in OBC2, one walker across atoms",
        warmed(solvated, ATOMS, steps),
        new Baseline("one walker in a lane", warmed(solvated, ONE_LANE, steps / 10)),
        new Baseline("OpenMM", () -> solvated.openMmStepsPerSecond(steps / 30)),
        new Baseline("itself in GBn2", warmed(molecule.in("gbn2"), ATOMS, steps / 2)));
  }

  private static Baseline gromacs(Molecule molecule, String scheme, int steps) {
    return new Baseline("GROMACS " + scheme, () -> molecule.gromacsStepsPerSecond(scheme, steps));
  }

  /** Returns a timing, after one run of it has compiled the kernels. */
  private DoubleSupplier warmed(Molecule molecule, String layout, int steps) {
    String configuration = molecule.configuration() + NO_WARM_UP + layout;
    timer.stepsPerSecond(configuration, steps);
    return () -> timer.stepsPerSecond(configuration, steps);
  }
}
