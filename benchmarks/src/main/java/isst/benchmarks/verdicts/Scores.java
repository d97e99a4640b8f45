package isst.benchmarks.verdicts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** The table of how often the verdicts were right, with a row for each set and length. */
final class Scores {
  private final Map<String, List<Result>> rows = new LinkedHashMap<>();

  void add(Trial trial, List<Result> results) {
    String label = trial.problem().set() + " | " + trial.length().word();
    rows.computeIfAbsent(label, key -> new ArrayList<>()).addAll(results);
  }

  /** Prints Markdown. A percentage is of the column before it. */
  void print() {
    System.out.println(
        "| problems | length | results | called sound | sound and off | right"
            + " | right and doubtful | off in all |");
    System.out.println("| --- ".repeat(8) + "|");
    rows.forEach(
        (label, results) -> {
          List<Result> sound = results.stream().filter(Result::sound).toList();
          List<Result> right = results.stream().filter(Result::isRight).toList();
          System.out.printf(
              Locale.ROOT,
              "| %s | %d | %d | %s | %d | %s | %d |%n",
              label,
              results.size(),
              sound.size(),
              share(sound, Result::isOff),
              right.size(),
              share(right, result -> !result.sound()),
              results.stream().filter(Result::isOff).count());
        });
  }

  private static String share(List<Result> results, Predicate<Result> counted) {
    long count = results.stream().filter(counted).count();
    return results.isEmpty()
        ? "0"
        : String.format(Locale.ROOT, "%d (%.1f%%)", count, 100.0 * count / results.size());
  }
}
