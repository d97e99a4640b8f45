package isst.molecule.format;

import isst.input.Text;
import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Refuses coordinates that plainly do not belong to a topology, while allowing other naming. */
final class StructureCheck {
  private static final Set<String> COMMON_ELEMENTS = Set.of("H", "C", "N", "O", "S");

  /** A bond may be this much longer than twice its length, in nm, and count as merely strained. */
  private static final double SLACK = 0.05;

  private final List<Atom> atoms;
  private final List<Site> sites;

  private StructureCheck(List<Atom> atoms, List<Site> sites) {
    this.atoms = atoms;
    this.sites = sites;
  }

  static void run(Topology topology, List<Site> sites) {
    StructureCheck check = new StructureCheck(topology.atoms(), sites);
    check.names();
    topology.bonds().stream()
        .filter(Topology.Bond::chemical)
        .forEach(bond -> check.length(bond.i(), bond.j(), bond.length()));
    topology.constraints().forEach(fixed -> check.length(fixed.i(), fixed.j(), fixed.length()));
    check.overlaps();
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
          residue.stream().map(i -> sites.get(i).name()).collect(Collectors.toSet());
      for (int i : residue) {
        Atom atom = atoms.get(i);
        String name = sites.get(i).name();
        boolean moved =
            expected.contains(name)
                && found.contains(atom.name())
                && !letters(name).equals(letters(atom.name()));
        // Ions go by many names, such as NA and SOD.
        if (moved || (residue.size() > 1 && isAnotherElement(atom, name))) {
          throw sites
              .get(i)
              .line()
              .error(
                  "found "
                      + Text.quote(name)
                      + " where the topology has "
                      + describe(i)
                      + ". The atoms must be in the topology's order");
        }
      }
    }
  }

  /** Drops the digits, in which 1HB, HB1 and HB2 differ. */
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
    double distance = sites.get(i).distanceTo(sites.get(j));
    if (distance > 2 * length + SLACK) {
      throw sites
          .get(Math.max(i, j))
          .line()
          .error(
              describe(i)
                  + " and "
                  + describe(j)
                  + " are "
                  + Text.round(distance, 3)
                  + " nm apart, but their bond is "
                  + Text.round(length, 3)
                  + " nm long. Either the atoms are not in the topology's order, or the molecule is"
                  + " split across a periodic box (gmx trjconv -pbc whole mends that)");
    }
  }

  private void overlaps() {
    Map<List<Double>, Integer> taken = new HashMap<>();
    for (int i = 0; i < sites.size(); i++) {
      Site site = sites.get(i);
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
        + Text.quote(atom.residueName() + " " + atom.residueNumber() + ":" + atom.name());
  }
}
