package isst.molecule.format;

import static isst.molecule.format.Samples.assertRefused;
import static isst.molecule.format.Samples.edit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputFiles;
import isst.molecule.Topology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A solvated system, less its solvent, must be the system that was never solvated. */
class RemoveSolventTest {
  private static final ReadingOptions REMOVE = new ReadingOptions(List.of(), Map.of(), true);
  private static final String DRY = Samples.text("faults/methanol.top");
  private static final String GRO = Samples.text("faults/methanol.gro");

  /** A water of four sites, with no usual name, and a chain of two ions. */
  private static final String SOLVENT =
      """
      [ moleculetype ]
      Aqua 2
      [ atoms ]
      1 S 1 AQ O  1  0    16
      2 S 1 AQ H1 1  0.52 1.008
      3 S 1 AQ H2 1  0.52 1.008
      4 M 1 AQ M  1 -1.04 0
      [ settles ]
      1 1 0.09572 0.15139
      [ virtual_sites3 ]
      4 1 2 3 1 0.128 0.128
      [ moleculetype ]
      Ions 1
      [ atoms ]
      1 S 1 NA NA 1  1 23
      2 S 2 CL CL 2 -1 35.45
      [ molecules ]
      """;

  private static String solvated(String molecules) {
    String typed = edit(DRY, "\\[ moleculetype", "S 0 0 A 0.3 0.6|M 0 0 D 0 0|$0");
    return edit(typed, "(?s)\\[ system.*", SOLVENT + molecules);
  }

  private static double[] coordinates(TopologyFile file, String text) {
    return file.coordinates(Path.of("in"), Samples.files(Map.of("in", text)));
  }

  @Test
  void dropsWaterAndIonsFromEitherSideOfTheSolute() {
    String text = solvated("Ions 1|ALC 1|Aqua 3000");
    assertRefused(() -> Samples.topology(text), "remove-solvent = true");
    TopologyFile file = Samples.file(text, REMOVE);
    assertThat(file.topology()).usingRecursiveComparison().isEqualTo(Samples.topology(DRY));

    String other = "    9AQ       O    9   3.000   3.000   3.000|";
    String box =
        edit(
            GRO,
            "(?s) +6\\n(.*\\n) 5 5",
            "12008|" + other.repeat(2) + "$1" + other.repeat(12_000) + " 5 5");
    double[] dry = Samples.coordinates(GRO, Samples.topology(DRY));
    assertThat(coordinates(file, box)).isEqualTo(dry);
    assertThat(coordinates(file, GRO)).isEqualTo(dry);
    assertRefused(
        () -> coordinates(file, edit(box, "12008", "12004")), "6, or 12008 with its solvent");
  }

  @Test
  void somethingMustBeLeft() {
    assertRefused(() -> Samples.file(solvated("Aqua 10"), REMOVE), "nothing but water and ions");
  }

  @Test
  void neutralAtomsAndBondedBeadsStay() {
    assertThat(Samples.file(Samples.text("faults/balls.top"), REMOVE).topology().atoms())
        .hasSize(2);
    String charged = Samples.text("faults/beads.top").replaceAll("(CA \\d) 0", "$1 1");
    assertThat(Samples.file(charged, REMOVE).topology().atoms()).hasSize(4);
  }

  /** OpenMM solvates, and ParmEd writes the prmtop, with ions in front of the solute too. */
  @Test
  @Tag("needs-tools")
  void dropsThemFromAPrmtop(@TempDir Path folder) throws Exception {
    Path dry = Samples.RESOURCES.resolve("reference/ala12/ala12.prmtop").toAbsolutePath();
    Files.copy(dry, folder.resolve("dry.prmtop"));
    Files.copy(dry.resolveSibling("ala12.inpcrd"), folder.resolve("dry.inpcrd"));
    Tools.python(
        folder,
        """
        import parmed
        from openmm import Vec3, app, unit
        field = app.ForceField("amber14/tip3p.xml")
        box = app.Modeller(app.Topology(), [])
        box.addSolvent(field, boxSize=Vec3(2, 2, 2), ionicStrength=1 * unit.molar)
        system = field.createSystem(box.topology, rigidWater=False)
        water = parmed.openmm.load_topology(box.topology, system, box.positions)
        solute = parmed.load_file("dry.prmtop", "dry.inpcrd")
        whole = water[":NA"] + solute[:] + water
        whole.save("wet.prmtop")
        whole.save("wet.inpcrd")
        """);
    InputFiles disk = InputFiles.onDisk();
    TopologyFile wet = MoleculeFiles.read(folder.resolve("wet.prmtop"), REMOVE, disk);
    Topology plain = WholeSystems.readTopology(dry, List.of(), disk);
    double[] position = WholeSystems.readCoordinates(folder.resolve("dry.inpcrd"), plain, disk);
    assertThat(wet.coordinates(folder.resolve("wet.inpcrd"), disk)).isEqualTo(position);
    assertThat(wet.topology().exclusions()).isEqualTo(plain.exclusions());
    assertThat(PlainEnergy.of(wet.topology(), position))
        .isCloseTo(PlainEnergy.of(plain, position), within(1e-4));
  }
}
