package isst.molecule.format;

import isst.input.InputException;
import isst.input.Text;
import isst.molecule.Topology;
import isst.molecule.format.NonbondedTypes.AtomType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Sorts the lines of a preprocessed GROMACS topology by directive, then assembles the system. */
final class GromacsReader {
  private static final Pattern HEADING = Pattern.compile("(?s)\\[\\s*+([\\w-]++)\\s*+(?:]|$)(.*)");
  private static final Pattern UNSUPPORTED =
      Pattern.compile(
          "(virtualsites|dummies)[1-4n]|(position|distance|dihedral|orientation|angle)restraints"
              + "|anglerestraintsz|(water|thole)?polarization|pairsnb");

  private record Copies(Line line, MoleculeType type, int count) {}

  private final String file;
  private final ReaderWarnings warnings = new ReaderWarnings();
  private final BondedTypes bonded = new BondedTypes(warnings);
  private final CmapTypes maps = new CmapTypes(warnings);
  private final Map<String, MoleculeType> molecules = new LinkedHashMap<>();
  private final List<Copies> system = new ArrayList<>();
  private @Nullable NonbondedTypes nonbonded;
  private @Nullable MoleculeType molecule;
  private Consumer<Line> section = GromacsReader::banner;
  private boolean leapOrdered;

  GromacsReader(String file) {
    this.file = file;
  }

  void accept(Line line, Set<String> macros) {
    leapOrdered = macros.contains(LeapOrder.MACRO);
    if (line.text().startsWith("[")) {
      Matcher heading = HEADING.matcher(line.text());
      line.require(heading.matches(), "expected a directive such as [ atoms ]");
      if (heading.group(2).matches("(?s)\\s*+[\\d\\[].*")) {
        warnings.add(line, "what follows the directive is ignored");
      }
      section = open(line, heading.group(1));
    } else {
      section.accept(line);
    }
  }

  /** Ignores the free text that may precede the first directive, as GROMACS does. */
  private static void banner(Line line) {
    line.require(line.text().indexOf(0) < 0, "this is not a text file");
  }

  private Consumer<Line> open(Line heading, String written) {
    String name = written.toLowerCase(Locale.ROOT).replaceAll("[-_]", "");
    return switch (name) {
      case "defaults" -> this::setDefaults;
      case "atomtypes" -> forceField(heading)::addAtomType;
      case "nonbondparams" -> forceField(heading)::addOverride;
      case "pairtypes" -> forceField(heading)::addPairType;
      case "bondtypes" -> bondedTypes(heading, line -> bonded.add(Directive.BONDS, line));
      case "angletypes" -> bondedTypes(heading, line -> bonded.add(Directive.ANGLES, line));
      case "dihedraltypes" -> bondedTypes(heading, line -> bonded.add(Directive.DIHEDRALS, line));
      case "constrainttypes" ->
          bondedTypes(heading, line -> bonded.add(Directive.CONSTRAINTS, line));
      case "cmaptypes" -> bondedTypes(heading, maps::add);
      // Ignore the title, and the implicit-solvent parameters that GROMACS no longer uses.
      case "system", "implicitgenbornparams", "implicitsurfaceparams" -> line -> {};
      case "moleculetype" -> this::addMoleculeType;
      case "atoms" -> current(heading).atoms::add;
      case "exclusions" -> current(heading).exclusions::add;
      case "bonds", "constraints", "pairs", "settles", "angles", "dihedrals", "cmap" -> {
        MoleculeType owner = current(heading);
        Directive directive = Directive.valueOf(name.toUpperCase(Locale.ROOT));
        yield line ->
            owner.interactions.add(new MoleculeType.Interaction(directive, line, leapOrdered));
      }
      case "molecules" -> this::addCopies;
      case "intermolecularinteractions" ->
          throw heading.error("[ intermolecular_interactions ] is not supported");
      default -> {
        heading.require(
            UNSUPPORTED.matcher(name).matches(), "unknown directive " + Text.quote(written));
        MoleculeType owner = current(heading);
        String kind = name.matches("(virtual|dummies).*") ? " (virtual sites)" : "";
        yield line -> owner.refuseIfUsed(line, "[ " + written + " ]" + kind + " is not supported");
      }
    };
  }

  private void setDefaults(Line line) {
    line.require(nonbonded == null, "a topology may have only one line of [ defaults ]");
    nonbonded = new NonbondedTypes(line, warnings);
  }

  private NonbondedTypes defaults(Line line) {
    if (nonbonded == null) {
      throw line.error("[ defaults ] must come first. Is the force field's #include missing?");
    }
    return nonbonded;
  }

  private NonbondedTypes forceField(Line heading) {
    heading.require(molecule == null, "parameters must come before the first [ moleculetype ]");
    return defaults(heading);
  }

  private Consumer<Line> bondedTypes(Line heading, Consumer<Line> table) {
    forceField(heading);
    return table;
  }

  private MoleculeType current(Line heading) {
    heading.require(system.isEmpty(), "this directive must come before [ molecules ]");
    if (molecule == null) {
      throw heading.error("this directive must follow a [ moleculetype ]");
    }
    return molecule;
  }

  private void addMoleculeType(Line line) {
    MoleculeType added = new MoleculeType(line);
    MoleculeType earlier = molecules.putIfAbsent(added.name, added);
    if (earlier != null) {
      throw line.error(
          Text.quote(added.name) + " is already defined at " + earlier.heading.place());
    }
    molecule = added;
  }

  private void addCopies(Line line) {
    List<String> words = line.words(2, "a molecule's name and a count");
    int count = line.integer(words.get(1));
    line.require(count >= 0, "the count must not be negative");
    line.require(system.size() < Topology.MAX_ATOMS, "[ molecules ] has too many lines");
    system.add(new Copies(line, named(line, words.get(0)), count));
  }

  private MoleculeType named(Line line, String name) {
    MoleculeType exact = molecules.get(name);
    if (exact != null) {
      return exact;
    }
    List<MoleculeType> alike =
        molecules.values().stream().filter(type -> type.name.equalsIgnoreCase(name)).toList();
    if (alike.size() != 1) {
      throw line.error("there is no [ moleculetype ] named " + Text.quote(name));
    }
    return alike.get(0);
  }

  TopologyFile finish(boolean removeSolvent) {
    List<Copies> used = system.stream().filter(copies -> copies.count() > 0).toList();
    if (used.isEmpty()) {
      throw new InputException(
          file
              + ": no molecules are listed. Expected a GROMACS .top with [ molecules ], or an Amber"
              + " prmtop with %FLAG lines");
    }
    NonbondedTypes parameters = defaults(used.get(0).line());
    Set<MoleculeType> removed =
        used.stream()
            .map(Copies::type)
            .distinct()
            .filter(type -> removeSolvent && type.isSolvent(parameters))
            .collect(Collectors.toSet());
    // Check for explicit solvent first, since it is the likely cause of too many atoms or of
    // virtual sites.
    used.stream()
        .filter(copies -> !removed.contains(copies.type()))
        .forEach(
            copies -> FileLimits.checkCopies(copies.line(), copies.type().name, copies.count()));
    LeapOrder order = new LeapOrder();
    molecules.values().forEach(type -> type.orderImpropers(order, parameters, bonded));
    TopologyBuilder builder = new TopologyBuilder();
    List<AtomType> types = new ArrayList<>();
    LongStream.Builder indices = LongStream.builder();
    long inFile = 0;
    for (Copies copies : used) {
      long added = (long) copies.count() * copies.type().atoms.size();
      if (!removed.contains(copies.type())) {
        copies.type().checkUsable();
        FileLimits.checkAtoms(copies.line(), builder.atomCount() + added);
        for (int copy = 0; copy < copies.count(); copy++) {
          new GromacsMolecule(copies.type(), parameters, bonded, maps, builder, warnings)
              .add(types);
        }
        LongStream.range(inFile, inFile + added).forEach(indices);
      }
      inFile += added;
    }
    FileLimits.checkSolute(used.get(0).line(), builder.atomCount());
    return new TopologyFile(
        builder.build(types.size(), (a, b) -> parameters.between(types.get(a), types.get(b))),
        warnings.all(),
        new KeptAtoms(inFile, indices.build().toArray()));
  }
}
