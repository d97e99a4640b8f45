package isst.molecule.format;

import isst.input.Text;
import isst.molecule.Topology;
import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Atom;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.Constraint;
import isst.molecule.Topology.Exclusion;
import isst.molecule.Topology.HarmonicImproper;
import isst.molecule.Topology.LennardJones;
import isst.molecule.Topology.Pair;
import isst.molecule.Topology.PeriodicDihedral;
import isst.molecule.Topology.RyckaertBellemans;
import isst.molecule.force.Radii;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;

/**
 * Collects what a reader finds, makes the checks that all formats share, and infers missing
 * elements and Born parameters.
 */
final class TopologyBuilder {
  private record Residue(int index, String name, int number, String insertion) {}

  private record Entry(
      Line line, String name, Residue residue, int element, double mass, double charge, int type) {}

  private final List<Entry> atoms = new ArrayList<>();
  private final List<Record> terms = new ArrayList<>();
  private final SortedSet<Exclusion> exclusions =
      new TreeSet<>(Comparator.comparingInt(Exclusion::i).thenComparingInt(Exclusion::j));
  private final BondGraph bonds = new BondGraph();
  private Residue residue = new Residue(-1, "", 0, "");
  private double[] bornRadii = {};
  private double[] bornScreening = {};
  private int listed;

  int atomCount() {
    return atoms.size();
  }

  double charge(int atom) {
    return atoms.get(atom).charge();
  }

  void startResidue(String name, int number, String insertion) {
    residue = new Residue(residue.index() + 1, name, number, insertion);
  }

  /** Adds an atom to the current residue. An element that is not known is inferred later. */
  void addAtom(Line where, String name, int element, double mass, double charge, int type) {
    if (!(mass > 0)) {
      throw where.error(
          "the atom "
              + Text.quote(name)
              + " needs a positive mass; virtual sites are not supported");
    }
    where.require(
        type < FileLimits.TYPES_IN_USE,
        "a system may use " + FileLimits.TYPES_IN_USE + " atom types at most");
    atoms.add(new Entry(where, name, residue, element, mass, charge, type));
  }

  /**
   * Sets every atom's Born radius and screening factor. An empty array selects the defaults for
   * each element.
   */
  void setBornParameters(double[] radii, double[] screening) {
    bornRadii = radii;
    bornScreening = screening;
  }

  /** Adds one of {@link Topology}'s bonded terms, pairs or constraints. */
  void add(Line where, Record term) {
    count(where);
    if (term instanceof Bond bond) {
      where.require(bond.length() >= 0, "a bond's length must not be negative");
      if (bond.chemical()) {
        connect(where, bond.i(), bond.j());
      }
    } else if (term instanceof Constraint constraint) {
      where.require(constraint.length() > 0, "a constraint's length must be positive");
    }
    terms.add(term);
  }

  void addPeriodic(Line where, int[] a, double multiplicity, double phase, double height) {
    int n = (int) Math.rint(multiplicity);
    where.require(
        Math.abs(multiplicity - n) < 1e-6 && Math.abs(multiplicity) <= FileLimits.MULTIPLICITY,
        "a dihedral's multiplicity must be a whole number up to " + FileLimits.MULTIPLICITY);
    add(
        where,
        new PeriodicDihedral(a[0], a[1], a[2], a[3], Math.abs(n), n < 0 ? -phase : phase, height));
  }

  /** Records a chemical bond, for inferring elements and finding molecules. */
  void connect(Line where, int i, int j) {
    count(where);
    bonds.connect(where, i, j);
  }

  void exclude(Line where, int i, int j) {
    count(where);
    if (i != j) {
      exclusions.add(new Exclusion(Math.min(i, j), Math.max(i, j)));
    }
  }

  private void count(Line where) {
    listed++;
    where.require(
        listed <= FileLimits.TERMS,
        "a system may list " + FileLimits.TERMS + " terms and exclusions at most");
  }

  static void checkDistinct(Line where, int[] atoms) {
    where.require(
        Arrays.stream(atoms).distinct().count() == atoms.length, "a term names one atom twice");
  }

  /** Reshapes the values of a CMAP correction into a square grid. */
  static double[][] grid(Line where, int side, double[] values) {
    where.require(
        side >= 4 && side <= FileLimits.CMAP_SIDE,
        "a CMAP grid must have from 4 to " + FileLimits.CMAP_SIDE + " points a side");
    where.require(
        values.length == side * side,
        "expected " + side * side + " CMAP values, but found " + values.length);
    double[][] grid = new double[side][];
    Arrays.setAll(grid, row -> Arrays.copyOfRange(values, row * side, (row + 1) * side));
    return grid;
  }

  Topology build(int types, BiFunction<Integer, Integer, LennardJones> between) {
    refuseSolvent();
    LennardJones[][] table = new LennardJones[types][types];
    for (int a = 0; a < types; a++) {
      for (int b = 0; b <= a; b++) {
        table[a][b] = between.apply(a, b);
        table[b][a] = table[a][b];
      }
    }
    return new Topology(
        completeAtoms(),
        table,
        List.copyOf(exclusions),
        all(Pair.class),
        all(Bond.class),
        all(Constraint.class),
        all(Angle.class),
        all(PeriodicDihedral.class),
        all(RyckaertBellemans.class),
        all(HarmonicImproper.class),
        all(Cmap.class));
  }

  private <T> List<T> all(Class<T> kind) {
    return terms.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /**
   * Rejects explicit solvent. Molecules are found from the bonds, since a file may list its solvent
   * in several entries or as one molecule.
   */
  private void refuseSolvent() {
    Set<Integer> seen = new HashSet<>();
    Map<String, List<Entry>> copies = new LinkedHashMap<>();
    for (int i = 0; i < atoms.size(); i++) {
      if (!seen.contains(i)) {
        List<Integer> molecule = bonds.within(i, atoms.size());
        seen.addAll(molecule);
        String kind = atoms.get(i).residue().name() + " " + molecule.size();
        copies.computeIfAbsent(kind, key -> new ArrayList<>()).add(atoms.get(i));
      }
    }
    for (List<Entry> alike : copies.values()) {
      FileLimits.checkCopies(alike.get(0).line(), alike.get(0).residue().name(), alike.size());
    }
  }

  private List<Atom> completeAtoms() {
    double[] masses = atoms.stream().mapToDouble(Entry::mass).toArray();
    List<String> names = atoms.stream().map(Entry::name).toList();
    int[] elements = atoms.stream().mapToInt(Entry::element).toArray();
    for (int i = 0; i < elements.length; i++) {
      if (!Elements.isKnown(elements[i])) {
        elements[i] = Elements.infer(i, names, masses, bonds);
      }
    }
    List<Atom> complete = new ArrayList<>();
    for (int i = 0; i < elements.length; i++) {
      Entry atom = atoms.get(i);
      int partner = bonds.of(i).isEmpty() ? 0 : elements[bonds.of(i).get(0)];
      complete.add(
          new Atom(
              atom.name(),
              atom.residue().name(),
              atom.residue().index(),
              atom.residue().number(),
              atom.residue().insertion(),
              elements[i],
              atom.mass(),
              atom.charge(),
              atom.type(),
              bornRadii.length > 0 ? bornRadii[i] : Radii.mbondi2(elements[i], partner),
              bornScreening.length > 0 ? bornScreening[i] : Elements.bornScreening(elements[i])));
    }
    return List.copyOf(complete);
  }
}
