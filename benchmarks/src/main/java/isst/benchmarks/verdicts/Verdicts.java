package isst.benchmarks.verdicts;

import isst.input.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Runs problems with known answers, and prints how often the verdicts on them were right. */
public final class Verdicts {
  private static final Path FOLDER = Path.of("benchmarks", "verdicts");

  private Verdicts() {}

  /** Takes the {@link Options}. */
  public static void main(String[] arguments) throws IOException {
    try {
      run(Options.parse(arguments));
    } catch (InputException | CompletionException e) {
      if ((e instanceof CompletionException ? e.getCause() : e) instanceof InputException bad) {
        System.err.println(bad.getMessage());
        System.exit(2);
      }
      throw e;
    }
  }

  private static void run(Options options) throws IOException {
    List<Problem> problems = problems(options);
    ExecutorService pool = Executors.newFixedThreadPool(options.threads());
    try {
      List<CompletableFuture<Trial.Outcome>> outcomes = new ArrayList<>();
      for (Problem problem : problems) {
        for (Trial.Length length : options.lengths()) {
          for (int seed = 1; seed <= options.seeds(); seed++) {
            Trial trial = new Trial(problem, length, seed);
            outcomes.add(CompletableFuture.supplyAsync(trial::run, pool));
          }
        }
      }
      Scores scores = new Scores();
      for (CompletableFuture<Trial.Outcome> pending : outcomes) {
        Trial.Outcome outcome = pending.join();
        list(outcome, options.listing());
        scores.add(outcome.trial(), outcome.results());
      }
      System.out.printf("%nProblems: %s. Seeds: %s.%n%n", problems.size(), options.seeds());
      scores.print();
    } finally {
      pool.shutdownNow();
    }
  }

  private static List<Problem> problems(Options options) throws IOException {
    List<Problem> problems = new ArrayList<>();
    for (Path set : options.sets().stream().map(FOLDER::resolve).filter(Files::exists).toList()) {
      try (Stream<Path> files = Files.list(set)) {
        for (Path file : files.filter(f -> f.toString().endsWith(".conf")).sorted().toList()) {
          problems.add(Problem.read(file));
        }
      }
    }
    List<String> known = problems.stream().map(Problem::name).toList();
    if (!known.containsAll(options.names())) {
      throw new InputException("The problems are " + String.join(", ", known) + ".");
    }
    return problems.stream()
        .filter(problem -> options.names().isEmpty() || options.names().contains(problem.name()))
        .toList();
  }

  /** Prints a run's failure, or else those of its results that were asked for. */
  private static void list(Trial.Outcome outcome, Options.Listing listing) {
    Trial trial = outcome.trial();
    if (outcome.failure().isPresent()) {
      System.out.println("- " + trial + ": failed with " + outcome.failure().get());
      return;
    }
    for (Result result : outcome.results()) {
      boolean offends =
          result.sound() ? result.isOff() : result.isRight() && trial.length() == Trial.Length.LONG;
      if (listing == Options.Listing.ALL || (listing == Options.Listing.OFFENDERS && offends)) {
        System.out.printf(
            "- %s, %sk evaluations: %s%n", trial, outcome.evaluations() / 1000, result);
      }
    }
  }
}
