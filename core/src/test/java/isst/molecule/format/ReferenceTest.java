package isst.molecule.format;

import static isst.molecule.format.Samples.assertRefused;
import static isst.molecule.format.Samples.edit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import isst.input.InputException;
import isst.molecule.probe.Probes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** References for an RMSD that hold the start's atoms, but not in the topology's order. */
class ReferenceTest {
  private static final TopologyFile METHANOL = Samples.file(Samples.text("faults/methanol.top"));
  private static final String HEAVY_FIRST = Samples.text("faults/methanol.pdb");
  private static final TopologyFile ALA12 = Samples.file(Samples.text("reference/ala12/ala12.top"));
  private static final double[] HELIX =
      Samples.coordinates(Samples.text("reference/ala12/ala12.gro"), ALA12.topology());

  private static double[] read(TopologyFile file, String text, int... atoms) {
    return select(file.reference(Path.of("in"), atoms, Samples.files(Map.of("in", text))), atoms);
  }

  private static double[] select(double[] position, int... atoms) {
    return Arrays.stream(atoms)
        .flatMap(atom -> IntStream.range(3 * atom, 3 * atom + 3))
        .mapToDouble(k -> position[k] - position[3 * atoms[0] + k % 3])
        .toArray();
  }

  @Test
  void hydrogensMayComeLastOrBeMissing() {
    String bare = HEAVY_FIRST.replaceAll("(?m)^.{13}H.*\\n?", "");
    for (String text : List.of(HEAVY_FIRST, bare)) {
      assertThat(read(METHANOL, text, 0, 4))
          .containsExactly(new double[] {0, 0, 0, 0.142, 0, 0}, within(1e-12));
    }
    assertThat(read(METHANOL, HEAVY_FIRST, 0, 1, 5))
        .containsExactly(new double[] {0, 0, 0, -0.036, 0.103, 0, 0.172, -0.092, 0}, within(1e-12));
    assertRefused(() -> read(METHANOL, bare, 0, 1), "no match for atom 2 (H1 of ALC 1)");
  }

  @Test
  void aMatchByNameMustStillHaveItsBonds() {
    assertRefused(() -> read(METHANOL, edit(HEAVY_FIRST, "1.420", "9.420"), 0, 4), "nm apart");
  }

  /** Returns the helix with no hydrogens, each residue's atoms reversed, and a water in front. */
  private static String deposited(int shift, UnaryOperator<String> edit) {
    List<String> lines =
        new ArrayList<>(
            Pdb.write(ALA12.topology(), HELIX)
                .lines()
                .filter(l -> l.matches("ATOM.*[CNO]  "))
                .toList());
    Collections.reverse(lines);
    return "HETATM    1  O   HOH A 900       1.000   1.000   1.000\n"
        + lines.stream()
            .map(
                line ->
                    line.substring(0, 22)
                        + String.format(
                            Locale.ROOT,
                            "%4d",
                            Integer.parseInt(line.substring(22, 26).strip()) + shift)
                        + line.substring(26))
            .sorted((a, b) -> a.substring(22, 26).compareTo(b.substring(22, 26)))
            .map(edit)
            .collect(Collectors.joining("\n"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 40})
  void residuesAreFoundByNumberOrElseBySequence(int shift) {
    int[] heavy = Probes.builder(ALA12.topology(), HELIX).members(Probes.AtomGroup.HEAVY);
    String text =
        deposited(shift, line -> line.replace(" CH3 NME", " CA  NME").replace("NME", "NMA"));
    assertThat(read(ALA12, text, heavy)).containsExactly(select(HELIX, heavy), within(1e-4));
  }

  @Test
  void anotherSequenceIsRefused() {
    int[] backbone = Probes.builder(ALA12.topology(), HELIX).members(Probes.AtomGroup.BACKBONE);
    String mutant = deposited(0, line -> line.replace("ALA A   5", "GLY A   5"));
    assertThatThrownBy(() -> read(ALA12, mutant, backbone))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("in: there is no residue ALA 5");
  }
}
