package isst.molecule.format;

import isst.input.InputException;
import isst.molecule.Bonding;
import isst.molecule.Topology;
import isst.molecule.Topology.Atom;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Writes a structure as a PDB file, which also tells viewers what a DCD's atoms are. */
public final class Pdb {
  private static final double FARTHEST_ANGSTROMS = 999.999;
  private static final int PARTNERS_ON_A_LINE = 4;

  private static final Set<String> STANDARD =
      Set.of(
          "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL ACE NME"
              .split(" "));

  private Pdb() {}

  /** Returns the file's text, with the structure centred on the origin. */
  public static String write(Topology topology, double[] positionNm) {
    List<Atom> atoms = topology.atoms();
    double[] position = centredAngstroms(positionNm);
    StringBuilder out = new StringBuilder();
    int chain = 0;
    Set<String> inChain = new HashSet<>();
    for (int i = 0; i < atoms.size(); i++) {
      Atom atom = atoms.get(i);
      // A topology has no chain ids, so start a new chain wherever the residue numbering restarts.
      if (i > 0
          && atom.residue() != atoms.get(i - 1).residue()
          && (atom.residueNumber() < atoms.get(i - 1).residueNumber()
              || inChain.contains(atom.residueLabel()))) {
        chain++;
        inChain.clear();
      }
      inChain.add(atom.residueLabel());
      String symbol = Elements.symbol(atom.element()).toUpperCase(Locale.ROOT);
      String name = ascii(atom.name());
      int number = atom.residueNumber();
      out.append(
          String.format(
              Locale.ROOT,
              "ATOM  %5d %-4.4s %-4.4s%c%4d%1s   %8.3f%8.3f%8.3f  1.00  0.00          %2s  \n",
              i + 1,
              name.length() < 4 && symbol.length() == 1 ? " " + name : name,
              String.format(Locale.ROOT, "%3s", ascii(atom.residueName())),
              (char) ('A' + chain % 26),
              number > -1000 ? number % 10_000 : number % 1000,
              atom.insertion(),
              position[3 * i],
              position[3 * i + 1],
              position[3 * i + 2],
              symbol));
    }
    Bonding bonding = new Bonding(topology);
    for (int i = 0; i < atoms.size(); i++) {
      Atom atom = atoms.get(i);
      connect(
          i, bonding.of(i).filter(j -> needsListing(atom, atoms.get(j))).sorted().toList(), out);
    }
    return out.append("END\n").toString();
  }

  private static String ascii(String name) {
    return name.replaceAll("[^ -~]", "?");
  }

  private static double[] centredAngstroms(double[] positionNm) {
    double[] centred = new double[positionNm.length];
    for (int axis = 0; axis < 3; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int k = axis; k < centred.length; k += 3) {
        low = Math.min(low, positionNm[k]);
        high = Math.max(high, positionNm[k]);
      }
      if (!(10 * (high - low) / 2 <= FARTHEST_ANGSTROMS)) {
        throw new InputException("a structure more than 200 nm across does not fit a PDB file");
      }
      for (int k = axis; k < centred.length; k += 3) {
        centred[k] = 10 * (positionNm[k] - (low + high) / 2);
      }
    }
    return centred;
  }

  /**
   * Whether a bond needs a CONECT record. Readers know the bonds of standard residues, and some
   * would count a listed one twice.
   */
  private static boolean needsListing(Atom a, Atom b) {
    boolean standard = STANDARD.contains(a.residueName()) && STANDARD.contains(b.residueName());
    boolean disulfide = a.name().equals("SG") && b.name().equals("SG");
    boolean crossLink = disulfide || Math.abs(a.residue() - b.residue()) > 1;
    // The H–H constraint of rigid water is not a bond.
    return (crossLink || !standard) && !(a.isHydrogen() && b.isHydrogen());
  }

  private static void connect(int atom, List<Integer> others, StringBuilder out) {
    for (int from = 0; from < others.size(); from += PARTNERS_ON_A_LINE) {
      out.append(String.format(Locale.ROOT, "CONECT%5d", atom + 1));
      for (int other : others.subList(from, Math.min(from + PARTNERS_ON_A_LINE, others.size()))) {
        out.append(String.format(Locale.ROOT, "%5d", other + 1));
      }
      out.append('\n');
    }
  }
}
