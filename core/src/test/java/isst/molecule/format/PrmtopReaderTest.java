package isst.molecule.format;

import static isst.molecule.format.Samples.assertRefused;
import static isst.molecule.format.Samples.edit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import isst.molecule.Topology;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrmtopReaderTest {
  private static final String PRMTOP = Samples.text("reference/ala12/ala12.prmtop");

  private static double energy(Topology topology) {
    return PlainEnergy.of(
        topology, Samples.coordinates(Samples.text("reference/ala12/ala12.inpcrd"), topology));
  }

  private static String without(String flags) {
    return PRMTOP.replaceAll("%FLAG (" + flags + ")\\s+%FORMAT[^%]*", "");
  }

  @Test
  void matchesOpenMm() {
    assertThat(energy(Samples.topology(PRMTOP))).isCloseTo(-226.712267, within(1e-4));
  }

  @Test
  void infersTheElementsAndRadiiThatParmEdWrote() {
    assertThat(Samples.topology(without("ATOMIC_NUMBER|RADII|SCREEN")).atoms())
        .usingRecursiveComparison()
        .withEqualsForType((a, b) -> Math.abs(a - b) < 1e-12, Double.class)
        .isEqualTo(Samples.topology(PRMTOP).atoms());
  }

  @Test
  void scalesPairsByAmbersDefaults() {
    Topology topology = Samples.topology(without("SC.._SCALE_FACTOR"));
    Topology.Pair pair = topology.pairs().get(0);
    Topology.Atom a = topology.atoms().get(pair.i());
    Topology.Atom b = topology.atoms().get(pair.j());
    assertThat(pair.chargeProduct()).isEqualTo(a.charge() * b.charge() / 1.2);
    assertThat(pair.lennardJones().c6())
        .isEqualTo(topology.lennardJones()[a.type()][b.type()].c6() / 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          FLAG TITLE @ FLAG CTITLE @ CHAMBER
          FLAG SOLTY @ FLAG LENNARD_JONES_CCOEF @ 12-6-4
          FLAG SOLTY @ FLAG POLARIZABILITY @ polarisable
          FLAG SOLTY @ FLAG NEW_TERM @ NEW_TERM
          FLAG SOLTY @ FLAG MASS @ already a section
          (IPOL\\s+\\S+\\s+)0 @ $11 @ polarisable
          (PARM_INDEX\\s+\\S+\\s+) 1 @ $1-1 @ 10-12
          (POINTERS\\s+\\S+\\s+)132 @ $1133 @ should hold 133
          (POINTERS\\s+\\S+ *\\n(.*\\n){3} +)0 @ $11 @ extra points
          """)
  void refusesWithTheLineAndTheReason(String from, String to, String reason) {
    String text = edit(PRMTOP, from, to);
    assertRefused(() -> Samples.topology(text), reason);
  }

  @Test
  void refusesABoxOfWater() {
    String text = edit(PRMTOP, "ACE ", "WAT ".repeat(60));
    assertRefused(() -> Samples.topology(text), "explicit solvent");
  }

  @Test
  @Tag("needs-tools")
  void matchesOpenMmWithNbfixMixedScalingAndCmap(@TempDir Path folder) throws Exception {
    Files.writeString(folder.resolve("a.prmtop"), PRMTOP);
    Files.writeString(folder.resolve("a.inpcrd"), Samples.text("reference/ala12/ala12.inpcrd"));
    Tools.python(
        folder,
        """
        import openmm as mm, openmm.app as app, parmed as pmd
        p = pmd.load_file('a.prmtop', 'a.inpcrd')
        for n, kind in enumerate(p.dihedral_types):
            kind.scee, kind.scnb = 1 + n / 10, 1.5 + n / 20
        pmd.tools.changeLJPair(p, '@%O', '@%H', 2.5, 0.3).execute()
        p.cmap_types.append(pmd.CmapType(24, [n / 100 for n in range(576)], list=p.cmap_types))
        p.cmaps.append(pmd.Cmap(*[p.atoms[i] for i in (4, 6, 8, 14, 16)], type=p.cmap_types[0]))
        for flag, form in [('COUNT', '2I8'), ('RESOLUTION', '20I4'), ('INDEX', '6I8')]:
            p.add_flag('CMAP_' + flag, form, num_items=0)
        p.remake_parm()
        p.write_parm('b.prmtop')
        system = app.AmberPrmtopFile('b.prmtop').createSystem()
        cmap, = [f for f in system.getForces() if isinstance(f, mm.CMAPTorsionForce)]
        cmap.setForceGroup(1)
        platform = mm.Platform.getPlatformByName('Reference')
        context = mm.Context(system, mm.VerletIntegrator(1), platform)
        context.setPositions(p.positions)
        energy = context.getState(getEnergy=True, groups={0}).getPotentialEnergy()._value
        # OpenMM's maps start at 0 degrees, and phi varies fastest.
        print(energy, cmap.getMapParameters(0)[1][1 + 24 * 3]._value, file=open('out', 'w'))
        """);
    Line printed = new Line("out", 1, Files.readString(folder.resolve("out")));
    double[] expected = printed.reals(printed.words());
    Topology topology = Samples.topology(Files.readString(folder.resolve("b.prmtop")));
    assertThat(energy(topology)).isCloseTo(expected[0], within(1e-3));
    Topology.Cmap cmap = topology.cmaps().get(0);
    assertThat(List.of(cmap.i(), cmap.j(), cmap.k(), cmap.l(), cmap.m()))
        .containsExactly(4, 6, 8, 14, 16);
    assertThat(cmap.grid()[12 + 1][12 + 3]).isCloseTo(expected[1], within(1e-9));
  }
}
