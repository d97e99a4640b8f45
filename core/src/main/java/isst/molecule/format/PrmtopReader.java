package isst.molecule.format;

import static isst.molecule.format.PrmtopSections.index;
import static isst.molecule.format.PrmtopSections.integer;

import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.LennardJones;
import isst.molecule.Topology.Pair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Reads an Amber topology, whose units are Å and kcal/mol and whose harmonic terms have no factor
 * of ½.
 */
final class PrmtopReader {
  private static final double KILOJOULES = 4.184;
  private static final double ANGSTROMS = 10;
  private static final double CHARGE_UNIT = 18.2223;
  private static final double DEFAULT_SCEE = 1.2;
  private static final double DEFAULT_SCNB = 2;

  // Indices into POINTERS, under the names that the format gives them.
  private static final int NATOM = 0;
  private static final int NTYPES = 1;
  private static final int NBONH = 2;
  private static final int NTHETH = 4;
  private static final int NPHIH = 6;
  private static final int NNB = 10;
  private static final int NRES = 11;
  private static final int NBONA = 12;
  private static final int NTHETA = 13;
  private static final int NPHIA = 14;
  private static final int NUMBND = 15;
  private static final int NUMANG = 16;
  private static final int NPTRA = 17;
  private static final int NPHB = 19;
  private static final int MIN_POINTERS = 30;

  private final PrmtopSections sections;
  private final int[] pointers;
  private final int atomCount;
  private final KeptAtoms kept;
  private final TopologyBuilder system = new TopologyBuilder();

  PrmtopReader(String file, String text, boolean removeSolvent) {
    sections = new PrmtopSections(file, text);
    pointers = sections.fields("POINTERS").stream().mapToInt(PrmtopSections::integer).toArray();
    Line where = sections.flag("POINTERS");
    where.require(pointers.length >= MIN_POINTERS, "POINTERS is too short");
    where.require(Arrays.stream(pointers).allMatch(n -> n >= 0), "POINTERS has a negative count");
    PrmtopSupport.check(sections, pointers, removeSolvent);
    atomCount = pointers[NATOM];
    where.require(atomCount > 0 && pointers[NRES] > 0, "there are no atoms or no residues");
    if (removeSolvent) {
      kept = solute();
      FileLimits.checkSolute(where, kept.indices().length);
      FileLimits.checkAtoms(where, kept.indices().length);
    } else {
      FileLimits.checkAtoms(where, atomCount);
      kept = KeptAtoms.all(atomCount);
    }
  }

  TopologyFile read() {
    int[] fileTypes =
        ofKept("ATOM_TYPE_INDEX").mapToInt(field -> index(field, pointers[NTYPES])).toArray();
    int[] inUse = Arrays.stream(fileTypes).distinct().sorted().toArray();
    int[] types = Arrays.stream(fileTypes).map(type -> Arrays.binarySearch(inUse, type)).toArray();
    addAtoms(types);
    LennardJones[][] table = lennardJones(inUse);
    addBonds();
    addAngles();
    addDihedrals((i, j) -> table[types[i]][types[j]]);
    addExclusions();
    if (sections.names().stream().anyMatch(name -> name.startsWith("CMAP_"))) {
      addCmaps();
    }
    system.setBornParameters(
        Arrays.stream(bornValues("RADII")).map(radius -> radius / ANGSTROMS).toArray(),
        bornValues("SCREEN"));
    return new TopologyFile(system.build(inUse.length, (a, b) -> table[a][b]), List.of(), kept);
  }

  /** Returns each residue's first atom, and then the number of atoms. */
  private int[] residueBounds() {
    List<Line> starts = sections.fields("RESIDUE_POINTER", pointers[NRES]);
    int[] bounds = new int[starts.size() + 1];
    for (int residue = 0; residue < starts.size(); residue++) {
      bounds[residue] = index(starts.get(residue), atomCount);
      starts
          .get(residue)
          .require(
              residue == 0 ? bounds[0] == 0 : bounds[residue] > bounds[residue - 1],
              "RESIDUE_POINTER must start at 1 and rise");
    }
    bounds[starts.size()] = atomCount;
    return bounds;
  }

  /** Returns the atoms left after removing each water or ion that is bonded to no other residue. */
  private KeptAtoms solute() {
    double[] masses = sections.reals("MASS", atomCount);
    double[] charges = charges();
    int[] bounds = residueBounds();
    int[] residueOf = new int[atomCount];
    for (int residue = 0; residue + 1 < bounds.length; residue++) {
      Arrays.fill(residueOf, bounds[residue], bounds[residue + 1], residue);
    }
    BitSet linked = new BitSet();
    for (List<Line> row : rows("BONDS", 3, NBONH, NBONA)) {
      int[] ends = indicesInFile(row);
      if (residueOf[ends[0]] != residueOf[ends[1]]) {
        Arrays.stream(ends).forEach(atom -> linked.set(residueOf[atom]));
      }
    }
    LongStream.Builder indices = LongStream.builder();
    for (int residue = 0; residue + 1 < bounds.length; residue++) {
      int from = bounds[residue];
      int to = bounds[residue + 1];
      boolean solvent =
          to - from == 1
              ? Solvents.isIon(charges[from])
              : Solvents.isWater(
                  Arrays.copyOfRange(masses, from, to), Arrays.copyOfRange(charges, from, to));
      if (!solvent || linked.get(residue)) {
        LongStream.range(from, to).forEach(indices);
      }
    }
    return new KeptAtoms(atomCount, indices.build().toArray());
  }

  private double[] charges() {
    return Arrays.stream(sections.reals("CHARGE", atomCount)).map(q -> q / CHARGE_UNIT).toArray();
  }

  /** Returns the kept atoms' fields from a section that has one field per atom. */
  private Stream<Line> ofKept(String section) {
    List<Line> fields = sections.fields(section, atomCount);
    return Arrays.stream(kept.indices()).mapToObj(place -> fields.get((int) place));
  }

  private void addAtoms(int[] types) {
    List<Line> names = sections.fields("ATOM_NAME", atomCount);
    List<Line> masses = sections.fields("MASS", atomCount);
    double[] charges = charges();
    int[] elements =
        sections.has("ATOMIC_NUMBER")
            ? sections.integers("ATOMIC_NUMBER", atomCount)
            : new int[atomCount];
    List<Line> labels = sections.fields("RESIDUE_LABEL", pointers[NRES]);
    int[] bounds = residueBounds();
    for (int residue = 0; residue < labels.size(); residue++) {
      if (!kept.has(bounds[residue])) {
        continue;
      }
      system.startResidue(labels.get(residue).text(), residue + 1, "");
      for (int i = bounds[residue]; i < bounds[residue + 1]; i++) {
        Line mass = masses.get(i);
        system.addAtom(
            mass,
            names.get(i).text(),
            elements[i],
            mass.real(mass.text()),
            charges[i],
            types[kept.indexOf(i)]);
      }
    }
  }

  /**
   * Returns a section of Born parameters, or an empty array if it is missing or all zeros, which
   * converters write for unknown values.
   */
  private double[] bornValues(String name) {
    double[] values =
        sections.has(name)
            ? ofKept(name).mapToDouble(f -> f.real(f.text())).toArray()
            : new double[0];
    return Arrays.stream(values).allMatch(value -> value == 0) ? new double[0] : values;
  }

  private LennardJones[][] lennardJones(int[] inUse) {
    long count = pointers[NTYPES];
    List<Line> indices = sections.fields("NONBONDED_PARM_INDEX", count * count);
    double[] repulsion = sections.reals("LENNARD_JONES_ACOEF", count * (count + 1) / 2);
    double[] attraction = sections.reals("LENNARD_JONES_BCOEF", repulsion.length);
    double[] twelfth = sections.reals("HBOND_ACOEF", pointers[NPHB]);
    double[] tenth = sections.reals("HBOND_BCOEF", pointers[NPHB]);
    LennardJones[][] table = new LennardJones[inUse.length][inUse.length];
    for (int a = 0; a < inUse.length; a++) {
      for (int b = 0; b < inUse.length; b++) {
        Line place = indices.get(inUse[a] * pointers[NTYPES] + inUse[b]);
        if (integer(place) < 0) {
          // A negative index selects a 10-12 term. Water models use one with zero coefficients.
          int k = -integer(place) - 1;
          place.require(
              k < tenth.length && twelfth[k] == 0 && tenth[k] == 0,
              "10-12 hydrogen-bond terms are not supported");
          table[a][b] = new LennardJones(0, 0);
        } else {
          int k = index(place, repulsion.length);
          table[a][b] =
              new LennardJones(attraction[k] * KILOJOULES / 1e6, repulsion[k] * KILOJOULES / 1e12);
        }
        place.require(
            b >= a || table[a][b].equals(table[b][a]), "NONBONDED_PARM_INDEX is not symmetric");
      }
    }
    return table;
  }

  /**
   * Returns all terms of one kind, with hydrogen and without. Each row holds the atoms and then the
   * index of the parameters.
   */
  private List<List<Line>> rows(String kind, int width, int withHydrogen, int without) {
    List<Line> fields =
        new ArrayList<>(
            sections.fields(kind + "_INC_HYDROGEN", (long) width * pointers[withHydrogen]));
    fields.addAll(sections.fields(kind + "_WITHOUT_HYDROGEN", (long) width * pointers[without]));
    return rows(fields, width);
  }

  private static List<List<Line>> rows(List<Line> fields, int width) {
    return IntStream.range(0, fields.size() / width)
        .mapToObj(row -> fields.subList(row * width, (row + 1) * width))
        .toList();
  }

  /** Returns the rows of terms among the atoms that are kept. */
  private List<List<Line>> keptRows(String kind, int width, int withHydrogen, int without) {
    return rows(kind, width, withHydrogen, without).stream()
        .filter(row -> Arrays.stream(indicesInFile(row)).allMatch(kept::has))
        .toList();
  }

  private int[] atoms(List<Line> row) {
    return Arrays.stream(indicesInFile(row)).map(kept::indexOf).toArray();
  }

  /**
   * Returns the file indices of a term's atoms. A prmtop stores each as 3 × index, and uses the
   * sign as a flag.
   */
  private int[] indicesInFile(List<Line> row) {
    int[] atoms = new int[row.size() - 1];
    for (int k = 0; k < atoms.length; k++) {
      int offset = Math.abs(integer(row.get(k)));
      atoms[k] = offset / 3;
      if (offset % 3 != 0 || atoms[k] >= atomCount) {
        throw row.get(k).error(offset + " is not three times the index of an atom");
      }
    }
    TopologyBuilder.checkDistinct(row.get(0), atoms);
    return atoms;
  }

  private void addBonds() {
    double[] stiffness = sections.reals("BOND_FORCE_CONSTANT", pointers[NUMBND]);
    double[] length = sections.reals("BOND_EQUIL_VALUE", pointers[NUMBND]);
    for (List<Line> row : keptRows("BONDS", 3, NBONH, NBONA)) {
      int[] a = atoms(row);
      int k = index(row.get(2), length.length);
      double converted = 2 * stiffness[k] * KILOJOULES * ANGSTROMS * ANGSTROMS;
      system.add(row.get(0), new Bond(a[0], a[1], length[k] / ANGSTROMS, converted, true));
    }
  }

  private void addAngles() {
    double[] stiffness = sections.reals("ANGLE_FORCE_CONSTANT", pointers[NUMANG]);
    double[] angle = sections.reals("ANGLE_EQUIL_VALUE", pointers[NUMANG]);
    for (List<Line> row : keptRows("ANGLES", 4, NTHETH, NTHETA)) {
      int[] a = atoms(row);
      int k = index(row.get(3), angle.length);
      system.add(
          row.get(0), new Angle(a[0], a[1], a[2], angle[k], 2 * stiffness[k] * KILOJOULES, 0, 0));
    }
  }

  private void addDihedrals(BiFunction<Integer, Integer, LennardJones> betweenAtoms) {
    double[] height = sections.reals("DIHEDRAL_FORCE_CONSTANT", pointers[NPTRA]);
    double[] multiplicity = sections.reals("DIHEDRAL_PERIODICITY", pointers[NPTRA]);
    double[] phase = sections.reals("DIHEDRAL_PHASE", pointers[NPTRA]);
    double[] scee = divisors("SCEE_SCALE_FACTOR", DEFAULT_SCEE);
    double[] scnb = divisors("SCNB_SCALE_FACTOR", DEFAULT_SCNB);
    for (List<Line> row : keptRows("DIHEDRALS", 5, NPHIH, NPHIA)) {
      Line where = row.get(0);
      int[] a = atoms(row);
      int k = index(row.get(4), height.length);
      where.require(
          multiplicity[k] >= 0, "dihedrals chained by a negative periodicity are not supported");
      system.addPeriodic(where, a, multiplicity[k], phase[k], height[k] * KILOJOULES);
      // A negative third atom means that the 1–4 pair is counted elsewhere, and a negative fourth
      // marks an improper.
      if (integer(row.get(2)) >= 0 && integer(row.get(3)) >= 0) {
        where.require(
            Math.min(scee[k], scnb[k]) > 1e-6,
            "this dihedral's 1-4 pair needs a positive SCEE and SCNB");
        LennardJones full = betweenAtoms.apply(a[0], a[3]);
        LennardJones scaled = new LennardJones(full.c6() / scnb[k], full.c12() / scnb[k]);
        double charges = system.charge(a[0]) * system.charge(a[3]) / scee[k];
        system.add(where, new Pair(a[0], a[3], scaled, charges));
        system.exclude(where, a[0], a[3]);
      }
    }
  }

  private double[] divisors(String name, double usual) {
    return sections.has(name)
        ? sections.reals(name, pointers[NPTRA])
        : DoubleStream.generate(() -> usual).limit(pointers[NPTRA]).toArray();
  }

  private void addExclusions() {
    int[] counts = sections.integers("NUMBER_EXCLUDED_ATOMS", atomCount);
    Iterator<Line> others = sections.fields("EXCLUDED_ATOMS_LIST", pointers[NNB]).iterator();
    sections
        .flag("NUMBER_EXCLUDED_ATOMS")
        .require(
            Arrays.stream(counts).allMatch(n -> n >= 0)
                && Arrays.stream(counts).asLongStream().sum() == pointers[NNB],
            "these counts do not add up to the length of EXCLUDED_ATOMS_LIST");
    for (int i = 0; i < atomCount; i++) {
      for (int n = 0; n < counts[i]; n++) {
        Line other = others.next();
        // An atom with no exclusions has a single zero.
        if (integer(other) != 0 && kept.has(i) && kept.has(index(other, atomCount))) {
          system.exclude(other, kept.indexOf(i), kept.indexOf(index(other, atomCount)));
        }
      }
    }
  }

  private void addCmaps() {
    int[] counts = sections.integers("CMAP_COUNT", 2);
    List<double[][]> grids = new ArrayList<>();
    for (Line side : sections.fields("CMAP_RESOLUTION", counts[1])) {
      String name = String.format(Locale.ROOT, "CMAP_PARAMETER_%02d", grids.size() + 1);
      double[] values =
          sections.fields(name).stream().mapToDouble(f -> f.real(f.text()) * KILOJOULES).toArray();
      grids.add(TopologyBuilder.grid(sections.flag(name), integer(side), values));
    }
    for (List<Line> row : rows(sections.fields("CMAP_INDEX", 6L * counts[0]), 6)) {
      int[] a =
          row.stream().limit(5).mapToInt(field -> kept.indexOf(index(field, atomCount))).toArray();
      row.get(0).require(Arrays.stream(a).allMatch(i -> i >= 0), "this map is on a solvent's atom");
      TopologyBuilder.checkDistinct(row.get(0), a);
      double[][] grid = grids.get(index(row.get(5), grids.size()));
      system.add(row.get(0), new Cmap(a[0], a[1], a[2], a[3], a[4], grid));
    }
  }
}
