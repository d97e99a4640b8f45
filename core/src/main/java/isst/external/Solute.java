package isst.external;

import isst.input.InputException;
import isst.molecule.Topology;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What solute tempering heats. With E(s) for the energy when the solute's charges are scaled by s,
 * and its Lennard-Jones depths and torsions by s², the cold end is E(1) and the hot end is E(√λ),
 * both at the cold β. Between them the states are on a straight line, which makes them ordinary
 * tempering:
 *
 * <pre>
 * V = (E(1) − E(√λ)) / (1 − λ)        U = β_cold (E(1) − V)        λ = β_hot / β_cold
 * </pre>
 *
 * @param residues by their numbers in the structure
 */
public record Solute(Set<Integer> residues, double hotBeta, double coldBeta) {

  /** Returns λ. */
  double ratio() {
    return hotBeta / coldBeta;
  }

  /**
   * Returns the solute's atoms. Residues' numbers often start again in the solvent, so a water or
   * an ion counts only if no larger residue has its number.
   *
   * @throws InputException if a residue is missing
   */
  int[] atomsIn(List<Topology.Atom> atoms) {
    Map<Integer, List<Integer>> byResidue =
        IntStream.range(0, atoms.size())
            .boxed()
            .filter(i -> residues.contains(atoms.get(i).residueNumber()))
            .collect(
                Collectors.groupingBy(
                    i -> atoms.get(i).residue(), TreeMap::new, Collectors.toList()));
    return residues.stream()
        .flatMap(
            number ->
                choose(
                    number,
                    byResidue.values().stream()
                        .filter(own -> atoms.get(own.get(0)).residueNumber() == number)
                        .toList()))
        .mapToInt(atom -> atom)
        .sorted()
        .toArray();
  }

  private static Stream<Integer> choose(int number, List<List<Integer>> numbered) {
    if (numbered.isEmpty()) {
      throw new InputException(
          "there is no residue " + number + ", which tempering.solute.residues names.");
    }
    List<List<Integer>> large =
        numbered.stream().filter(own -> own.size() > Topology.WATER_ATOMS).toList();
    return large.isEmpty() ? numbered.get(0).stream() : large.stream().flatMap(List::stream);
  }
}
