package isst.benchmarks.verdicts;

import isst.input.InputException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The benchmark's command line.
 *
 * @param sets the folders of problems to run
 * @param names the problems to run, or none for all
 */
record Options(
    List<String> sets,
    List<Trial.Length> lengths,
    List<String> names,
    int seeds,
    int threads,
    Listing listing) {
  private static final String USAGE =
      "usage: benchmarks/run verdicts [--tuning] [--held-out] [--short] [--long] [--seeds N]"
          + " [--threads N] [--offenders | --all] [PROBLEM ...]";

  /** Which results are listed above the table. */
  enum Listing {
    NONE,
    OFFENDERS,
    ALL
  }

  static Options parse(String[] arguments) {
    Set<String> sets = new LinkedHashSet<>();
    Set<Trial.Length> lengths = EnumSet.noneOf(Trial.Length.class);
    List<String> names = new ArrayList<>();
    int seeds = 10;
    int threads = Runtime.getRuntime().availableProcessors();
    Listing listing = Listing.NONE;
    for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      switch (argument) {
        case "--tuning", "--held-out" -> sets.add(argument.substring(2));
        case "--short" -> lengths.add(Trial.Length.SHORT);
        case "--long" -> lengths.add(Trial.Length.LONG);
        case "--seeds" -> seeds = count(rest);
        case "--threads" -> threads = count(rest);
        case "--offenders" -> listing = Listing.OFFENDERS;
        case "--all" -> listing = Listing.ALL;
        default -> names.add(argument);
      }
    }
    if (names.stream().anyMatch(name -> name.startsWith("-"))) {
      throw new InputException(USAGE);
    }
    return new Options(
        sets.isEmpty() ? List.of("tuning", "held-out") : List.copyOf(sets),
        lengths.isEmpty() ? List.of(Trial.Length.values()) : List.copyOf(lengths),
        names,
        seeds,
        threads,
        listing);
  }

  private static int count(Iterator<String> rest) {
    String text = rest.hasNext() ? rest.next() : "";
    if (!text.matches("[1-9]\\d{0,5}")) {
      throw new InputException(USAGE);
    }
    return Integer.parseInt(text);
  }
}
