package isst.diagnostics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One reason to doubt a run.
 *
 * @param cures alternatives, the best first
 * @param figures what the check measured, by name: numbers, lists of β, and names of observables
 * @param scope the results that are in doubt
 */
public record Diagnostic(Code code, List<Cure> cures, Map<String, Object> figures, Scope scope) {
  /** Returns a diagnostic with no figures yet, and with the usual scope of its code. */
  public static Diagnostic of(Code code, Cure... cures) {
    return new Diagnostic(code, List.of(cures), Map.of(), code.usualScope());
  }

  /** Returns this diagnostic with one more figure. */
  public Diagnostic with(String name, Object figure) {
    Map<String, Object> more = new LinkedHashMap<>(figures);
    more.put(name, figure);
    return new Diagnostic(code, cures, more, scope);
  }

  /** Returns this diagnostic with its first cure replaced. */
  public Diagnostic withBestCure(Cure cure) {
    return new Diagnostic(
        code, Stream.concat(Stream.of(cure), cures.stream().skip(1)).toList(), figures, scope);
  }

  /** Returns this diagnostic with another scope. */
  public Diagnostic on(Scope doubted) {
    return new Diagnostic(code, cures, figures, doubted);
  }

  /** The answers that are in doubt. In a run's diagnosis, these have doubtful verdicts. */
  public List<Answer> affects() {
    return scope.answers();
  }

  /** Returns this diagnostic if its fault is present, and otherwise nothing. */
  public Optional<Diagnostic> when(boolean present) {
    return present ? Optional.of(this) : Optional.empty();
  }
}
