package isst.diagnostics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One reason to doubt some of a run's results.
 *
 * @param cures alternatives, the best first
 * @param figures what the check measured, by name: numbers, lists of β, and names of observables
 * @param scope the results that are in doubt, whether or not they were asked for
 * @param affects the answers that it makes doubtful. A run's diagnosis keeps only those of which
 *     the scope covers a part that was asked for.
 */
public record Diagnostic(
    Code code, List<Cure> cures, Map<String, Object> figures, Scope scope, List<Answer> affects) {

  /** Returns a diagnostic with no figures yet, and with the usual scope of its code. */
  public static Diagnostic of(Code code, Cure... cures) {
    return new Diagnostic(code, List.of(cures), Map.of(), Scope.NOTHING, List.of())
        .on(code.usualScope());
  }

  /** Returns this diagnostic with one more figure. */
  public Diagnostic with(String name, Object figure) {
    Map<String, Object> more = new LinkedHashMap<>(figures);
    more.put(name, figure);
    return new Diagnostic(code, cures, more, scope, affects);
  }

  /** Returns this diagnostic with its first cure replaced. */
  public Diagnostic withBestCure(Cure cure) {
    List<Cure> replaced = Stream.concat(Stream.of(cure), cures.stream().skip(1)).toList();
    return new Diagnostic(code, replaced, figures, scope, affects);
  }

  /** Returns this diagnostic with another scope, whose answers it affects even if it was a note. */
  public Diagnostic on(Scope doubted) {
    return new Diagnostic(code, cures, figures, doubted, doubted.answersFrom(0));
  }

  /** Returns this diagnostic as affecting the given answers, with the same scope. */
  public Diagnostic affecting(List<Answer> answers) {
    return new Diagnostic(code, cures, figures, scope, answers);
  }

  /** Returns this diagnostic as one that marks its rows, and leaves the verdicts alone. */
  public Diagnostic asNote() {
    return affecting(List.of());
  }

  /** Returns this diagnostic if its fault is present, and otherwise nothing. */
  public Optional<Diagnostic> when(boolean present) {
    return present ? Optional.of(this) : Optional.empty();
  }
}
