package isst.molecule.format;

import static java.util.Objects.requireNonNull;

import isst.input.Text;
import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Refuses coordinates that plainly do not belong to a topology, while allowing other naming. */
record StructureCheck(List<Atom> atoms, IntFunction<Site> sites) {
  private static final Set<String> COMMON_ELEMENTS = Set.of("H", "C", "N", "O", "S");

  /** A bond is rejected if it is longer than twice its rest length plus this margin, in nm. */
  private static final double SLACK = 0.05;

  static void run(Topology topology, List<Site> sites) {
    StructureCheck check = new StructureCheck(topology.atoms(), sites::get);
    check.names();
    check.lengths(topology, atom -> true);
    check.overlaps();
  }

  /**
   * Checks that bonds have plausible lengths, among the topology's atoms that were matched by name
   * to a site in a coordinate file.
   */
  static void run(Topology topology, Map<Integer, Site> sites) {
    new StructureCheck(topology.atoms(), atom -> requireNonNull(sites.get(atom)))
        .lengths(topology, sites::containsKey);
  }

  private void lengths(Topology topology, IntPredicate present) {
    topology.bonds().stream()
        .filter(bond -> bond.chemical() && present.test(bond.i()) && present.test(bond.j()))
        .forEach(bond -> length(bond.i(), bond.j(), bond.length()));
    topology.constraints().stream()
        .filter(fixed -> present.test(fixed.i()) && present.test(fixed.j()))
        .forEach(fixed -> length(fixed.i(), fixed.j(), fixed.length()));
  }

  private void names() {
    Map<Integer, List<Integer>> residues =
        IntStream.range(0, atoms.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    i -> atoms.get(i).residue(), TreeMap::new, Collectors.toList()));
    for (List<Integer> residue : residues.values()) {
      Set<String> expected =
          residue.stream().map(i -> atoms.get(i).name()).collect(Collectors.toSet());
      Set<String> found =
          residue.stream().map(i -> sites.apply(i).name()).collect(Collectors.toSet());
      for (int i : residue) {
        Atom atom = atoms.get(i);
        String name = sites.apply(i).name();
        boolean moved =
            expected.contains(name)
                && found.contains(atom.name())
                && !letters(name).equals(letters(atom.name()));
        // Skip the element test for single-atom residues, since ions have many names, such as NA
        // and SOD.
        if (moved || (residue.size() > 1 && isAnotherElement(atom, name))) {
          throw sites
              .apply(i)
              .line()
              .error(
                  "found %s where the topology has %s. The atoms must be in the topology's order"
                      .formatted(Text.quote(name), describe(i)));
        }
      }
    }
  }

  /** Removes the digits from a name, so that 1HB, HB1 and HB2 compare equal. */
  private static String letters(String name) {
    return name.replaceAll("\\d", "").toUpperCase(Locale.ROOT);
  }

  private static boolean isAnotherElement(Atom atom, String name) {
    String symbol = Elements.symbol(atom.element());
    String letters = letters(name);
    return COMMON_ELEMENTS.contains(symbol)
        && letters(atom.name()).startsWith(symbol)
        && !letters.startsWith(symbol)
        && COMMON_ELEMENTS.stream().anyMatch(letters::startsWith);
  }

  private void length(int i, int j, double length) {
    double distance = sites.apply(i).distanceTo(sites.apply(j));
    if (distance > 2 * length + SLACK) {
      throw sites
          .apply(Math.max(i, j))
          .line()
          .error(
              ("%s and %s are %s nm apart, but their bond is %s nm long."
                      + " Either the atoms are not in the topology's order, or the molecule is split across a periodic box (gmx trjconv -pbc whole mends that)")
                  .formatted(
                      describe(i), describe(j), Text.round(distance, 3), Text.round(length, 3)));
    }
  }

  private void overlaps() {
    Map<List<Double>, Integer> taken = new HashMap<>();
    for (int i = 0; i < atoms.size(); i++) {
      Site site = sites.apply(i);
      // Adding zero makes −0 equal to 0.
      Integer other = taken.put(List.of(site.x() + 0.0, site.y() + 0.0, site.z() + 0.0), i);
      if (other != null) {
        throw site.line().error(describe(other) + " and " + describe(i) + " are in the same place");
      }
    }
  }

  private String describe(int i) {
    Atom atom = atoms.get(i);
    return "atom "
        + (i + 1)
        + " "
        + Text.quote(atom.residueName() + " " + atom.residueLabel() + ":" + atom.name());
  }
}
