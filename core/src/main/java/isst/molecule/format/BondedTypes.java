package isst.molecule.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A GROMACS force field's bonded parameters, found by the atoms' bonded types. */
final class BondedTypes {
  static final String WILDCARD = "X";
  private static final int MULTIPLE_TERMS = 9;

  /** One line's parameters. */
  record TermValues(Line line, double[] values) {}

  private record Key(Directive directive, int function, List<String> types) {}

  /**
   * The parameters that match the types of a term's atoms.
   *
   * @param types as the force field has them, wildcards included, but in the order of the atoms
   */
  record Match(List<String> types, List<TermValues> terms) {}

  private record Entry(int order, List<String> types, List<TermValues> terms) {}

  private final Map<Key, Entry> entries = new HashMap<>();
  private @Nullable Key lastPeriodic;
  private final ReaderWarnings warnings;

  BondedTypes(ReaderWarnings warnings) {
    this.warnings = warnings;
  }

  void add(Directive directive, Line line) {
    List<String> words = line.words(3, "atom types and a function type");
    boolean twoTypes = directive == Directive.DIHEDRALS && words.get(2).matches("\\d");
    int count = twoTypes ? 2 : directive.atoms;
    line.require(words.size() > count, "expected " + count + " atom types and a function type");
    int function = line.choice(words.get(count));
    List<String> types = words.subList(0, count);
    if (twoTypes) {
      // Two types name the outer atoms of a harmonic improper, or the inner atoms of any other
      // dihedral.
      types =
          function == 2
              ? List.of(words.get(0), WILDCARD, WILDCARD, words.get(1))
              : List.of(WILDCARD, words.get(0), words.get(1), WILDCARD);
    }
    // Stop at the first non-number, since some force fields put comments here without a semicolon.
    // The number of parameters is checked when they are used.
    List<String> numbers = words.stream().skip(count + 1L).takeWhile(Line::isReal).toList();
    TermValues parameters = new TermValues(line, line.reals(numbers));
    Key key = key(directive, function, types);
    Entry entry = entries.get(key);
    if (entry == null) {
      entries.put(key, new Entry(entries.size(), types, new ArrayList<>(List.of(parameters))));
    } else if (directive == Directive.DIHEDRALS && function == MULTIPLE_TERMS) {
      addTerm(entry.terms(), parameters, key.equals(lastPeriodic), types.equals(entry.types()));
    } else {
      replace(entry.terms(), parameters);
    }
    if (entry == null && directive == Directive.DIHEDRALS && key.function() == 1) {
      lastPeriodic = key;
    }
  }

  /**
   * Redefines a type's parameters. As in grompp, each of a dihedral's existing terms is replaced,
   * so the new term may count several times.
   */
  private void replace(List<TermValues> terms, TermValues term) {
    if (terms.size() > 1) {
      warnings.add(
          term.line(),
          "this line replaces each of the %s terms at %s, and so counts %s times"
              .formatted(terms.size(), terms.get(0).line().place(), terms.size()));
    } else if (!Arrays.equals(terms.get(0).values(), term.values())) {
      warnings.redefined(term.line(), "parameters", terms.get(0).line());
    }
    Collections.fill(terms, term);
  }

  private void addTerm(
      List<TermValues> terms, TermValues term, boolean adjacent, boolean sameDirection) {
    long same = terms.stream().filter(t -> Arrays.equals(t.values(), term.values())).count();
    term.line()
        .require(
            adjacent || same == terms.size(),
            "these types already have other terms at "
                + terms.get(0).line().place()
                + "; the terms of function type 9 must be on adjacent lines");
    term.line()
        .require(terms.size() < FileLimits.TERMS_ON_A_DIHEDRAL, "too many terms on a dihedral");
    if (same > 0 && adjacent && sameDirection) {
      warnings.add(
          term.line(),
          "this term repeats one above and counts once, though from GROMACS 2026 on it counts again");
    } else if (same < terms.size() && !sameDirection) {
      warnings.add(
          term.line(),
          "this term has the types of the one above in reverse, which grompp refuses; both count");
    }
    if (same == 0) {
      terms.add(term);
    }
  }

  /**
   * Returns the parameters that match these types. The entry with the fewest wildcards wins, and
   * then the one defined first.
   */
  Optional<Match> find(Directive directive, int function, List<String> types) {
    int patterns = directive == Directive.DIHEDRALS ? 1 << 4 : 1;
    Entry best = null;
    int fewest = Integer.MAX_VALUE;
    for (int wild = 0; wild < patterns; wild++) {
      List<String> pattern = new ArrayList<>(types);
      for (int i = 0; i < pattern.size(); i++) {
        if (((wild >> i) & 1) != 0) {
          pattern.set(i, WILDCARD);
        }
      }
      Entry entry = entries.get(key(directive, function, pattern));
      int count = Collections.frequency(pattern, WILDCARD);
      if (entry != null
          && (best == null
              || count < fewest
              || (count == fewest && entry.order() < best.order()))) {
        best = entry;
        fewest = count;
      }
    }
    return Optional.ofNullable(best)
        .map(found -> new Match(aligned(found.types(), types), found.terms()));
  }

  private static List<String> aligned(List<String> pattern, List<String> types) {
    boolean forward =
        IntStream.range(0, types.size())
            .allMatch(k -> pattern.get(k).equals(WILDCARD) || pattern.get(k).equals(types.get(k)));
    return forward ? pattern : reversed(pattern);
  }

  private static List<String> reversed(List<String> types) {
    List<String> reversed = new ArrayList<>(types);
    Collections.reverse(reversed);
    return reversed;
  }

  /** Types read the same in either direction, and dihedral functions 1 and 9 share a table. */
  private static Key key(Directive directive, int function, List<String> types) {
    List<String> reversed = reversed(types);
    boolean forward = String.join(" ", types).compareTo(String.join(" ", reversed)) <= 0;
    boolean periodic = directive == Directive.DIHEDRALS && function == MULTIPLE_TERMS;
    return new Key(directive, periodic ? 1 : function, List.copyOf(forward ? types : reversed));
  }
}
