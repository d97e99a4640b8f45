package isst.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The results on which a {@link Diagnostic} casts doubt. */
public record Scope(Set<Part> parts) {
  public static final Scope NOTHING = new Scope(Set.of());
  public static final Scope AVERAGES = of(Answer.AVERAGES, null, null);
  public static final Scope LOG_Z = of(Answer.LOG_Z, null, null);
  public static final Scope EVERYTHING = AVERAGES.plus(LOG_Z);

  /** Some of an answer. A null stands for every β, or every observable. */
  public record Part(Answer answer, @Nullable Double beta, @Nullable String observable) {}

  private static Scope of(Answer answer, @Nullable Double beta, @Nullable String observable) {
    return new Scope(Set.of(new Part(answer, beta, observable)));
  }

  public static Scope logZAt(double beta) {
    return of(Answer.LOG_Z, beta, null);
  }

  public static Scope averagesAt(double beta) {
    return of(Answer.AVERAGES, beta, null);
  }

  public static Scope averagesOf(String observable) {
    return of(Answer.AVERAGES, null, observable);
  }

  public static Scope average(String observable, double beta) {
    return of(Answer.AVERAGES, beta, observable);
  }

  /** Returns the results that are in any of some scopes. */
  public static Scope union(Stream<Scope> scopes) {
    return new Scope(
        scopes.flatMap(scope -> scope.parts.stream()).collect(Collectors.toUnmodifiableSet()));
  }

  public Scope plus(Scope other) {
    return union(Stream.of(this, other));
  }

  /** Returns the answers of which some part is in doubt at the given β or a colder one. */
  public List<Answer> answersFrom(double hottest) {
    return Arrays.stream(Answer.values())
        .filter(
            answer ->
                parts.stream()
                    .anyMatch(
                        part ->
                            part.answer == answer && (part.beta == null || part.beta >= hottest)))
        .toList();
  }

  /** Whether log Z at a β is in doubt. */
  public boolean coversLogZ(double beta) {
    return includesAny(LOG_Z, logZAt(beta));
  }

  /** Whether an observable's average at a β is in doubt. */
  public boolean covers(String observable, double beta) {
    return includesAny(
        AVERAGES, averagesAt(beta), averagesOf(observable), average(observable, beta));
  }

  private boolean includesAny(Scope... others) {
    return Arrays.stream(others).anyMatch(other -> parts.containsAll(other.parts));
  }
}
