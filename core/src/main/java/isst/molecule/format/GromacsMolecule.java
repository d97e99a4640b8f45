package isst.molecule.format;

import isst.input.InputException;
import isst.input.Text;
import isst.molecule.Topology.Angle;
import isst.molecule.Topology.Bond;
import isst.molecule.Topology.Cmap;
import isst.molecule.Topology.Constraint;
import isst.molecule.Topology.HarmonicImproper;
import isst.molecule.Topology.LennardJones;
import isst.molecule.Topology.Pair;
import isst.molecule.Topology.RyckaertBellemans;
import isst.molecule.format.BondedTypes.TermValues;
import isst.molecule.format.NonbondedTypes.AtomType;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Adds one copy of a GROMACS molecule to a system, with its parameters resolved. */
final class GromacsMolecule {
  /**
   * A line of a directive, its atoms numbered within the whole system.
   *
   * @param strayWord the first word after the function type that is not a number, if there is one
   */
  private record Term(
      Directive directive,
      Line line,
      int[] atoms,
      int function,
      double[] inline,
      Optional<String> strayWord) {}

  private final MoleculeType molecule;
  private final NonbondedTypes nonbonded;
  private final BondedTypes bonded;
  private final CmapTypes maps;
  private final TopologyBuilder system;
  private final ReaderWarnings warnings;
  private final int first;
  private final List<GromacsAtom> members;

  /** The connections that count towards nrexcl. */
  private final BondGraph excluding = new BondGraph();

  GromacsMolecule(
      MoleculeType molecule,
      NonbondedTypes nonbonded,
      BondedTypes bonded,
      CmapTypes maps,
      TopologyBuilder system,
      ReaderWarnings warnings) {
    this.molecule = molecule;
    this.nonbonded = nonbonded;
    this.bonded = bonded;
    this.maps = maps;
    this.system = system;
    this.warnings = warnings;
    first = system.atomCount();
    members = GromacsAtom.parse(molecule.atoms, nonbonded, warnings);
  }

  /** Adds the molecule, and appends to {@code typesInUse} the types that it is first to use. */
  void add(List<AtomType> typesInUse) {
    addAtoms(typesInUse);
    for (MoleculeType.Interaction interaction : molecule.interactions) {
      Term term = parse(interaction.directive(), interaction.line());
      switch (term.directive()) {
        case BONDS -> addBond(term);
        case CONSTRAINTS -> addConstraint(term);
        case PAIRS -> addPair(term);
        case SETTLES -> addRigidWater(term);
        case ANGLES -> addAngle(term);
        case DIHEDRALS -> addDihedral(term, angleOf(interaction, term));
        case CMAP -> addCmap(term);
      }
    }
    for (int i = first; i < system.atomCount(); i++) {
      for (int j : excluding.within(i, molecule.excludedBonds)) {
        system.exclude(molecule.heading, i, j);
      }
    }
    for (Line line : molecule.exclusions) {
      int[] atoms = atoms(line, line.words());
      Arrays.stream(atoms).forEach(other -> system.exclude(line, atoms[0], other));
    }
  }

  private void addAtoms(List<AtomType> typesInUse) {
    for (int i = 0; i < members.size(); i++) {
      GromacsAtom atom = members.get(i);
      AtomType type = atom.type();
      nonbonded.checkUsable(atom.line(), type);
      if (!typesInUse.contains(type)) {
        typesInUse.add(type);
      }
      if (i == 0 || !atom.sharesResidueWith(members.get(i - 1))) {
        system.startResidue(atom.residueName(), atom.residueNumber(), atom.insertion());
      }
      system.addAtom(
          atom.line(),
          atom.name(),
          type.element(),
          atom.mass(),
          atom.charge(),
          typesInUse.indexOf(type));
    }
  }

  private Term parse(Directive directive, Line line) {
    int count = directive.atoms;
    List<String> words = line.words(count, count + " atom numbers");
    int[] atoms = atoms(line, words.subList(0, count));
    TopologyBuilder.checkDistinct(line, atoms);
    int function = words.size() > count ? line.choice(words.get(count)) : 1;
    List<String> rest = words.stream().skip(count + 1L).toList();
    double[] inline = line.leadingReals(rest, warnings);
    Optional<String> strayWord = rest.stream().filter(word -> !Line.isReal(word)).findFirst();
    if (inline.length == 0) {
      strayWord.ifPresent(word -> warnings.add(line, unreadable(word) + ", and is ignored"));
    }
    return new Term(directive, line, atoms, function, inline, strayWord);
  }

  private static String unreadable(String word) {
    return Text.quote(word) + " is neither a finite number nor a defined macro";
  }

  private int[] atoms(Line line, List<String> words) {
    return words.stream().mapToInt(word -> atom(line, line.integer(word))).toArray();
  }

  private int atom(Line line, int number) {
    if (number < 1 || number > members.size()) {
      throw line.error("there is no atom " + number + " in this molecule of " + members.size());
    }
    return first + number - 1;
  }

  private void addBond(Term term) {
    int i = term.atoms()[0];
    int j = term.atoms()[1];
    boolean chemical = term.function() != 6;
    switch (term.function()) {
      case 1, 6 -> {
        double[] p = parameters(term, 2, 4).get(0);
        system.add(term.line(), new Bond(i, j, p[0], p[1], chemical));
      }
      case 5 -> system.connect(term.line(), i, j);
      default -> throw refusal(term);
    }
    if (chemical) {
      excluding.connect(term.line(), i, j);
    }
  }

  private void addConstraint(Term term) {
    requireFunction(term, 1, 2);
    int[] a = term.atoms();
    system.add(term.line(), new Constraint(a[0], a[1], parameters(term, 1, 2).get(0)[0]));
    if (term.function() == 1) {
      system.connect(term.line(), a[0], a[1]);
      excluding.connect(term.line(), a[0], a[1]);
    }
  }

  private void addRigidWater(Term term) {
    requireFunction(term, 1);
    Line line = term.line();
    double[] p = inline(term, 2, 2);
    line.require(p[1] < 2 * p[0], "the H-H distance must be less than twice the O-H distance");
    int oxygen = term.atoms()[0];
    int last = atom(line, oxygen - first + 3);
    for (int hydrogen = oxygen + 1; hydrogen <= last; hydrogen++) {
      system.add(line, new Constraint(oxygen, hydrogen, p[0]));
      system.connect(line, oxygen, hydrogen);
    }
    system.add(line, new Constraint(oxygen + 1, last, p[1]));
  }

  private void addPair(Term term) {
    requireFunction(term, 1, 2);
    int i = term.atoms()[0];
    int j = term.atoms()[1];
    double charges = nonbonded.pairChargeScale * system.charge(i) * system.charge(j);
    LennardJones lennardJones;
    if (term.function() == 2 && term.inline().length == 0) {
      // Here grompp fills in the charges alone, whatever [ pairtypes ] and gen-pairs say.
      lennardJones = new LennardJones(0, 0);
    } else if (term.function() == 2) {
      double[] p = inline(term, 5, 5);
      charges = p[0] * p[1] * p[2];
      lennardJones = nonbonded.convert(p[3], p[4]);
    } else if (term.inline().length > 0) {
      double[] p = inline(term, 2, 4);
      lennardJones = nonbonded.convert(p[0], p[1]);
    } else {
      lennardJones = nonbonded.pair(term.line(), member(i).type(), member(j).type());
    }
    system.add(term.line(), new Pair(i, j, lennardJones, charges));
  }

  private void addAngle(Term term) {
    requireFunction(term, 1, 5);
    int count = term.function() == 5 ? 4 : 2;
    double[] p = parameters(term, count, 2 * count).get(0);
    int[] a = term.atoms();
    double span = count == 4 ? p[2] : 0;
    double spanStiffness = count == 4 ? p[3] : 0;
    system.add(
        term.line(), new Angle(a[0], a[1], a[2], Math.toRadians(p[0]), p[1], span, spanStiffness));
  }

  /**
   * Returns the atoms that define a dihedral's angle, reordered for a LEaP improper. Its parameters
   * are still looked up in the order written.
   */
  private int[] angleOf(MoleculeType.Interaction interaction, Term term) {
    List<Integer> numbers = molecule.improperOrders.get(interaction);
    return numbers == null
        ? term.atoms()
        : numbers.stream().mapToInt(number -> atom(term.line(), number)).toArray();
  }

  private void addDihedral(Term term, int[] a) {
    Line line = term.line();
    switch (term.function()) {
      case 1, 4, 9 -> {
        for (double[] p : parameters(term, 3, 6)) {
          system.addPeriodic(line, a, p[2], Math.toRadians(p[0]), p[1]);
        }
      }
      case 2 -> {
        double[] p = parameters(term, 2, 4).get(0);
        system.add(line, new HarmonicImproper(a[0], a[1], a[2], a[3], Math.toRadians(p[0]), p[1]));
      }
      case 3 -> {
        double[] c = Arrays.copyOf(parameters(term, 6, 12).get(0), 6);
        system.add(line, new RyckaertBellemans(a[0], a[1], a[2], a[3], c));
      }
      case 5 -> {
        double[] c = fourierAsPowers(parameters(term, 4, 8).get(0));
        system.add(line, new RyckaertBellemans(a[0], a[1], a[2], a[3], c));
      }
      default -> throw refusal(term);
    }
  }

  /**
   * Converts ½[f₁(1 + cos φ) + f₂(1 − cos 2φ) + f₃(1 + cos 3φ) + f₄(1 − cos 4φ)] to
   * Ryckaert–Bellemans coefficients.
   */
  private static double[] fourierAsPowers(double[] f) {
    return new double[] {
      f[1] + (f[0] + f[2]) / 2, (3 * f[2] - f[0]) / 2, 4 * f[3] - f[1], -2 * f[2], -4 * f[3], 0
    };
  }

  private void addCmap(Term term) {
    requireFunction(term, 1);
    term.line().require(term.inline().length == 0, "[ cmap ] takes no parameters");
    int[] a = term.atoms();
    List<String> residues = Arrays.stream(a).mapToObj(i -> member(i).residueName()).toList();
    double[][] grid = maps.find(bondedTypes(term), residues).orElseThrow(() -> missing(term));
    system.add(term.line(), new Cmap(a[0], a[1], a[2], a[3], a[4], grid));
  }

  /** Returns the line's own parameters, or else those of each term for its bonded types. */
  private List<double[]> parameters(Term term, int count, int withStateB) {
    if (term.inline().length > 0) {
      return List.of(inline(term, count, withStateB));
    }
    return bonded
        .find(term.directive(), term.function(), bondedTypes(term))
        .orElseThrow(() -> missing(term))
        .terms()
        .stream()
        .map(parameters -> counted(parameters, count, withStateB))
        .toList();
  }

  private static double[] inline(Term term, int count, int withStateB) {
    if (term.inline().length < count && term.strayWord().isPresent()) {
      throw term.line().error(unreadable(term.strayWord().get()));
    }
    return counted(new TermValues(term.line(), term.inline()), count, withStateB);
  }

  private static double[] counted(TermValues parameters, int count, int withStateB) {
    int found = parameters.values().length;
    // A periodic dihedral's state B may leave out its multiplicity.
    if (found != count && found != withStateB && !(count == 3 && found == 5)) {
      throw parameters.line().error("expected " + count + " parameters, but found " + found);
    }
    return parameters.values();
  }

  private List<String> bondedTypes(Term term) {
    return Arrays.stream(term.atoms()).mapToObj(i -> member(i).type().bondedType()).toList();
  }

  private GromacsAtom member(int atom) {
    return members.get(atom - first);
  }

  private InputException missing(Term term) {
    if (term.strayWord().isPresent()) {
      return term.line().error(unreadable(term.strayWord().get()));
    }
    String types = Text.quote(String.join(" ", bondedTypes(term)));
    return term.line()
        .error(
            "the force field has no parameters for %s of function type %s on the types %s"
                .formatted(term.directive(), term.function(), types));
  }

  private static void requireFunction(Term term, int... supported) {
    if (Arrays.stream(supported).noneMatch(function -> function == term.function())) {
      throw refusal(term);
    }
  }

  private static InputException refusal(Term term) {
    return term.directive().refusal(term.line(), term.function());
  }
}
