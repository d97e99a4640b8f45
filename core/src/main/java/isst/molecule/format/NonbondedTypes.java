package isst.molecule.format;

import isst.input.Text;
import isst.molecule.Topology.LennardJones;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;

/** A GROMACS force field's defaults, atom types and Lennard-Jones parameters. */
final class NonbondedTypes {
  /**
   * A line of [ atomtypes ]. The parameters v and w are c6 and c12 under combination rule 1, and
   * otherwise σ and ε.
   */
  record AtomType(
      Line line,
      String name,
      String bondedType,
      int element,
      double mass,
      double charge,
      String particle,
      double v,
      double w) {}

  private record Listed(Line line, LennardJones value) {}

  /** The names that [ defaults ] accepts in place of the numeric codes 1, 2 and so on. */
  private static final List<String> FUNCTIONS = List.of("lj", "buckingham");

  private static final List<String> RULES = List.of("geometric", "arithmetic", "geomsigeps");

  private final ReaderWarnings warnings;
  private final Map<String, AtomType> types = new HashMap<>();
  private final Map<List<String>, Listed> overrides = new HashMap<>();
  private final Map<List<String>, Listed> pairTypes = new HashMap<>();
  private final int rule;
  private final boolean generatePairs;
  private final double pairScale;
  final double pairChargeScale;

  NonbondedTypes(Line defaults, ReaderWarnings warnings) {
    this.warnings = warnings;
    List<String> words = defaults.words(2, "nbfunc and comb-rule");
    defaults.require(
        choice(defaults, words.get(0), FUNCTIONS) == 1,
        "nbfunc must be 1 (Lennard-Jones); the Buckingham potential is not supported");
    rule = choice(defaults, words.get(1), RULES);
    defaults.require(rule >= 1 && rule <= 3, "comb-rule must be 1, 2 or 3");
    String generate = words.size() > 2 ? words.get(2).toLowerCase(Locale.ROOT) : "no";
    defaults.require(generate.matches("[yn].*"), "gen-pairs must be yes or no");
    generatePairs = generate.startsWith("y");
    pairScale = factor(defaults, 3).orElse(1);
    pairChargeScale = factor(defaults, 4).orElse(1);
    defaults.require(
        factor(defaults, 5).orElse(12) == 12, "a repulsion power other than 12 is not supported");
  }

  private OptionalDouble factor(Line defaults, int column) {
    List<String> word = defaults.words().stream().skip(column).limit(1).toList();
    double[] number = defaults.leadingReals(word, warnings);
    if (number.length < word.size()) {
      warnings.add(defaults, Text.quote(word.get(0)) + " is no number, and is ignored");
    }
    return Arrays.stream(number).findFirst();
  }

  private static int choice(Line line, String word, List<String> names) {
    int place = names.indexOf(word.toLowerCase(Locale.ROOT));
    return place >= 0 ? place + 1 : line.choice(word);
  }

  /**
   * Adds a line of [ atomtypes ]. The bonded type and the atomic number are optional, and the
   * column of ptype shows which are present.
   */
  void addAtomType(Line line) {
    List<String> words = line.words(6, "name, mass, charge, ptype and two parameters");
    int ptype = isLetter(words.get(5)) ? 5 : isLetter(words.get(3)) ? 3 : 4;
    line.require(
        isLetter(words.get(ptype)) && words.size() >= ptype + 3,
        "expected name, [bonded type], [atomic number], mass, charge, ptype and two parameters");
    boolean hasBondedType = ptype == 5 || (ptype == 4 && !Line.isInteger(words.get(1)));
    boolean hasElement = ptype == 5 || (ptype == 4 && !hasBondedType);
    AtomType earlier =
        types.put(
            words.get(0),
            new AtomType(
                line,
                words.get(0),
                words.get(hasBondedType ? 1 : 0),
                hasElement ? line.integer(words.get(ptype - 3)) : 0,
                line.real(words.get(ptype - 2)),
                line.real(words.get(ptype - 1)),
                words.get(ptype),
                line.real(words.get(ptype + 1)),
                line.real(words.get(ptype + 2))));
    if (earlier != null) {
      warnings.redefined(line, "atom type", earlier.line());
    }
  }

  private static boolean isLetter(String word) {
    return word.length() == 1 && Character.isLetter(word.charAt(0));
  }

  void addOverride(Line line) {
    addPairOfTypes(overrides, line);
  }

  void addPairType(Line line) {
    addPairOfTypes(pairTypes, line);
  }

  private void addPairOfTypes(Map<List<String>, Listed> table, Line line) {
    List<String> words = line.words(5, "two atom types, a function type and two parameters");
    line.require(line.choice(words.get(2)) == 1, "only function type 1 is supported here");
    Listed listed = new Listed(line, convert(line.real(words.get(3)), line.real(words.get(4))));
    Listed earlier = table.put(List.of(words.get(0), words.get(1)), listed);
    table.put(List.of(words.get(1), words.get(0)), listed);
    if (earlier != null && !earlier.value().equals(listed.value())) {
      warnings.redefined(line, "parameters", earlier.line());
    }
  }

  AtomType get(Line line, String name) {
    AtomType type = types.get(name);
    if (type == null) {
      throw line.error("the atom type " + Text.quote(name) + " is not in [ atomtypes ]");
    }
    return type;
  }

  /** Returns the name under which an atom type's bonded parameters are listed. */
  String bondedType(String name) {
    AtomType type = types.get(name);
    return type == null ? name : type.bondedType();
  }

  /** Rejects virtual sites, shells, and Lennard-Jones parameters that cannot be combined. */
  void checkUsable(Line line, AtomType type) {
    if (!type.particle().equalsIgnoreCase("A")) {
      throw line.error(
          "virtual sites and shells are not supported, and the type "
              + Text.quote(type.name())
              + " has ptype "
              + type.particle());
    }
    type.line()
        .require(
            type.w() >= 0 && (rule != 1 || type.v() >= 0),
            "a negative Lennard-Jones parameter cannot be combined");
  }

  LennardJones between(AtomType a, AtomType b) {
    Listed override = overrides.get(List.of(a.name(), b.name()));
    if (override != null) {
      return override.value();
    }
    double v =
        rule == 2 ? (Math.abs(a.v()) + Math.abs(b.v())) / 2 : Math.sqrt(Math.abs(a.v() * b.v()));
    return convert(a.v() < 0 || b.v() < 0 ? -v : v, Math.sqrt(a.w() * b.w()));
  }

  /** Returns the parameters of a 1–4 pair that has none of its own. */
  LennardJones pair(Line line, AtomType a, AtomType b) {
    Listed listed = pairTypes.get(List.of(a.name(), b.name()));
    if (listed != null) {
      return listed.value();
    }
    if (!generatePairs) {
      throw line.error(
          "[ pairtypes ] has nothing for "
              + Text.quote(a.name() + " " + b.name())
              + ", and gen-pairs is off");
    }
    LennardJones full = between(a, b);
    return new LennardJones(pairScale * full.c6(), pairScale * full.c12());
  }

  /** Converts a type's two parameters to c6 and c12. A negative σ means repulsion only. */
  LennardJones convert(double v, double w) {
    if (rule == 1) {
      return new LennardJones(v, w);
    }
    double sixth = StrictMath.pow(v, 6);
    return new LennardJones(v < 0 ? 0 : 4 * w * sixth, 4 * w * sixth * sixth);
  }
}
