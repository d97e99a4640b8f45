package isst.molecule.format;

import isst.input.InputException;
import isst.molecule.AtomNames;
import isst.molecule.Topology.Atom;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds some of a topology's atoms by name in a structure whose atoms may be reordered, missing or
 * extra, as in a deposited PDB file.
 */
final class NameMatch {
  /** Maps force fields' names for protonation states and caps to the PDB's residue names. */
  private static final Map<String, String> RESIDUES =
      Map.of(
          "HI[DEP]|HS[DEP]|HIS[ABDEH1]", "HIS",
          "CY[XM]|CYS[H2]", "CYS",
          "ASH|ASPH", "ASP",
          "GLH|GLUH", "GLU",
          "LYN|LYS[HN]", "LYS",
          "NMA|NAC|CT3", "NME",
          "NHE", "NH2");

  /**
   * Maps "RESIDUE ATOM" patterns to the PDB's atom names. Terminal oxygens are matched as pdb2gmx
   * renames them.
   */
  private static final Map<String, String> ATOMS =
      Map.of(
          "ILE CD", "CD1",
          "\\w+ (OC2|OT1|O1)", "O",
          "\\w+ (OC1|OT2|O2)", "OXT",
          "\\w+ HN", "H",
          "NME (CH3|CA)", "C",
          "ACE CA", "CH3");

  private final String file;
  private final List<Atom> atoms;

  /** The structure's atoms, by residue. */
  private final List<List<Site>> residues = new ArrayList<>();

  private final List<String> sequence;

  NameMatch(String file, List<Atom> atoms, List<Site> sites) {
    this.file = file;
    this.atoms = atoms;
    for (int i = 0; i < sites.size(); i++) {
      if (i == 0 || !sites.get(i).residue().equals(sites.get(i - 1).residue())) {
        residues.add(new ArrayList<>());
      }
      residues.get(residues.size() - 1).add(sites.get(i));
    }
    sequence = residues.stream().map(each -> pdbName(each.get(0).residue().name())).toList();
  }

  /** Returns the structure's entry for each wanted atom. The indices must be in ascending order. */
  Map<Integer, Site> find(int[] wanted) {
    List<Atom> firsts = new ArrayList<>();
    int[] places = new int[wanted.length];
    for (int n = 0; n < wanted.length; n++) {
      if (n == 0 || atoms.get(wanted[n]).residue() != atoms.get(wanted[n - 1]).residue()) {
        firsts.add(atoms.get(wanted[n]));
      }
      places[n] = firsts.size() - 1;
    }
    int[] matches = residuesOf(firsts);
    Map<Integer, Site> found = new HashMap<>();
    for (int n = 0; n < wanted.length; n++) {
      found.put(wanted[n], siteOf(wanted[n], residues.get(matches[places[n]])));
    }
    return found;
  }

  /**
   * Matches residues by number and name, or else by sequence, since a prmtop renumbers its
   * residues.
   */
  private int[] residuesOf(List<Atom> firsts) {
    List<String> names = firsts.stream().map(atom -> pdbName(atom.residueName())).toList();
    boolean[] taken = new boolean[residues.size()];
    int[] byNumber = new int[firsts.size()];
    for (int n = 0; n < byNumber.length; n++) {
      String name = names.get(n);
      String label = firsts.get(n).residueLabel();
      Optional<Integer> same =
          IntStream.range(0, taken.length)
              .filter(r -> !taken[r] && sequence.get(r).equals(name))
              .filter(r -> residues.get(r).get(0).residue().label().equals(label))
              .boxed()
              .findFirst();
      if (same.isEmpty()) {
        return bySequence(names, name + " " + label);
      }
      byNumber[n] = same.get();
      taken[same.get()] = true;
    }
    return byNumber;
  }

  private int[] bySequence(List<String> names, String missing) {
    int start = Collections.indexOfSubList(sequence, names);
    if (start < 0 || start != Collections.lastIndexOfSubList(sequence, names)) {
      throw new InputException(
          "%s: there is no residue %s, and the topology's sequence occurs %s under other numbers"
              .formatted(file, missing, start < 0 ? "nowhere" : "more than once"));
    }
    return IntStream.range(start, start + names.size()).toArray();
  }

  private Site siteOf(int atom, List<Site> residue) {
    String name = atoms.get(atom).name();
    String owner = pdbName(atoms.get(atom).residueName());
    List<Site> same = residue.stream().filter(site -> site.name().equals(name)).toList();
    List<Site> alike =
        residue.stream()
            .filter(site -> pdbName(owner, site.name()).equals(pdbName(owner, name)))
            .toList();
    List<Site> found = same.isEmpty() ? alike : same;
    if (found.size() != 1) {
      throw residue
          .get(0)
          .line()
          .error(
              "this residue has %s match for %s%s"
                  .formatted(
                      found.isEmpty() ? "no" : "more than one",
                      AtomNames.describe(atoms, atom),
                      atoms.get(atom).isHydrogen()
                          ? ". An RMSD of heavy or backbone atoms needs no hydrogens"
                          : ""));
    }
    return found.get(0);
  }

  /**
   * Returns a residue's PDB name. Amber force fields for GROMACS prefix terminal residues with N or
   * C, as in NALA and CHIE.
   */
  private static String pdbName(String residue) {
    return translate(RESIDUES, residue)
        .or(
            () ->
                Optional.of(residue)
                    .filter(name -> name.matches("[NC][A-Z]{3}"))
                    .map(name -> pdbName(name.substring(1))))
        .orElse(residue);
  }

  /** Returns an atom's PDB name. Older files write HB1 as 1HB. */
  private static String pdbName(String residue, String atom) {
    return translate(ATOMS, residue + " " + atom).orElse(atom.replaceFirst("^(\\d)(.+)", "$2$1"));
  }

  private static Optional<String> translate(Map<String, String> byPattern, String name) {
    return byPattern.entrySet().stream()
        .filter(entry -> name.matches(entry.getKey()))
        .map(Map.Entry::getValue)
        .findAny();
  }
}
