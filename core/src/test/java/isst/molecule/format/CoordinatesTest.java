package isst.molecule.format;

import static isst.molecule.format.Samples.assertRefused;
import static isst.molecule.format.Samples.edit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import isst.input.InputException;
import isst.molecule.Topology;
import isst.molecule.probe.Probes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoordinatesTest {
  private static final Topology ALA12 = Samples.topology(Samples.text("reference/ala12/ala12.top"));
  private static final String GRO = Samples.text("reference/ala12/ala12.gro");
  private static final double[] HELIX = read(GRO);

  private static double[] read(String text) {
    return Samples.coordinates(text, ALA12);
  }

  @Test
  void amberAndGromacsAgree() {
    assertThat(HELIX).startsWith(4.234, 4.460, 5.292);
    String inpcrd = Samples.text("reference/ala12/ala12.inpcrd");
    String velocities = "   0.1000000".repeat(6).concat("\n").repeat(66);
    assertThat(read(inpcrd + velocities)).containsExactly(HELIX, within(1e-12));
  }

  @Property(tries = 20, seed = "1")
  void readsGroAtAnyPrecision(
      @ForAll @IntRange(min = 3, max = 12) int decimals, @ForAll boolean velocities) {
    String field = "%" + (decimals + 5) + "." + decimals + "f";
    StringBuilder text = new StringBuilder("title\n132\n");
    for (int k = 0; k < HELIX.length; k++) {
      text.append(
          k % 3 == 0 ? GRO.lines().skip(2 + k / 3).findFirst().orElseThrow().substring(0, 20) : "");
      text.append(String.format(Locale.ROOT, field, HELIX[k] - 200));
      text.append(k % 3 < 2 ? "" : velocities ? "  0.1000  0.2000  0.3000\n" : "\n");
    }
    assertThat(Arrays.stream(read(text.toString())).map(x -> x + 200).toArray())
        .containsExactly(HELIX, within(1e-9));
  }

  @Test
  void readsTheFirstModelAndAlternateOfAPdbWrittenFarFromTheOrigin() {
    String model = Pdb.write(ALA12, Arrays.stream(HELIX).map(x -> x + 5000).toArray());
    String alternates = edit(model, "(ATOM.{12}) (.*\\n)", "$1A$2$1B$2");
    double[] found = read(alternates.replace("END", "ENDMDL") + model);
    for (int k = 3; k < found.length; k++) {
      assertThat(found[k] - found[k % 3]).isCloseTo(HELIX[k] - HELIX[k % 3], within(1e-4));
    }
  }

  @Test
  void pdbListsTheBondsOfUnusualResidues() {
    Topology topology = Samples.topology(Samples.text("formats/features.top"));
    assertThat(
            Pdb.write(
                topology, Samples.coordinates(Samples.text("formats/features.gro"), topology)))
        .contains("CONECT    1    2\n", "CONECT    5    4    6\n", "CONECT    8    7\n");
  }

  @Test
  void aDcdHeaderKeepsTheTimeOfAVeryLongRun() {
    ByteBuffer header =
        ByteBuffer.wrap(Dcd.header(3, 10, 3_000_000_000L, 1000, 0.002))
            .order(ByteOrder.LITTLE_ENDIAN);
    double step = header.getFloat(44) * 0.04888821;
    assertThat(header.getInt(8)).isEqualTo(10);
    assertThat(header.getInt(12) * step).isCloseTo(6e6, withinPercentage(1e-4));
    assertThat(header.getInt(16) * step).isCloseTo(2, withinPercentage(1e-4));
  }

  @Test
  void acceptsOtherNamesForTheSameAtoms() {
    String renamed = GRO.replace("HB3", "3HB").replace("HB2", "HB3").replace("HB1", "HB2");
    assertThat(read(renamed.replaceAll("HH3(\\d)", "  H$1").replace("CH3", "  C")))
        .isEqualTo(HELIX);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          132 @ 131 @ but the topology has 132
          4.234 @ '  nan' @ finite number
          4.234 @ 9.234 @ periodic box
          4.178   4.386   5.236 @ 4.234   4.460   5.292 @ same place
          (.*CH3.*\\n)(.*\\n) @ $2$1 @ topology's order
          (.* HA .*\\n)(.*\\n)(.*\\n) @ $3$2$1 @ topology's order
          (?s)   14NME.* @ '' @ file ends
          (?s)31\\s+10.00000.* @ '' @ expected x, y and z
          132 @ atoms @ expected coordinates
          """)
  void refusesWithTheLineAndTheReason(String from, String to, String reason) {
    String text = edit(GRO, from, to);
    assertRefused(() -> read(text), reason);
  }

  @Test
  void saysHowToConvertNetCdf() {
    assertThatThrownBy(() -> read("CDF\u0002\0\0"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cpptraj");
  }

  @Test
  void insertionCodesStayInOneChainAndCanBeChosen() {
    String text = Samples.text("faults/pentane.top");
    for (String label : List.of("51", "52", "52A", "52B", "53")) {
      text = edit(text, " 1 MOL C", " " + label + " MOL C");
    }
    Topology topology = Samples.topology(text);
    double[] position = Samples.coordinates(Samples.text("faults/pentane.gro"), topology);
    // The PDB format has the chain in column 22, the number in 23 to 26, and the code in 27.
    assertThat(Pdb.write(topology, position).lines().limit(5).map(line -> line.substring(21, 27)))
        .containsExactly("A  51 ", "A  52 ", "A  52A", "A  52B", "A  53 ");
    Probes probes =
        Probes.builder(topology, position)
            .dihedral("d", "52:C2", "52A:C3", "52#3:C4", "53:C5")
            .build();
    assertThat(probes.dihedralAtoms(2)).contains(List.of(1, 2, 3, 4));
  }
}
