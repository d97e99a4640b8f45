package isst.diagnostics;

import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * The results on which a {@link Diagnostic} casts doubt.
 *
 * @param betas the β of those results, or empty for every β
 * @param observables those whose averages are in doubt, or empty for all
 */
public record Scope(List<Answer> answers, Set<Double> betas, Set<String> observables) {
  public static final Scope NOTHING = of();
  public static final Scope AVERAGES = of(Answer.AVERAGES);
  public static final Scope LOG_Z = of(Answer.LOG_Z);
  public static final Scope EVERYTHING = of(Answer.values());

  private static Scope of(Answer... answers) {
    return new Scope(List.of(answers), Set.of(), Set.of());
  }

  /** Returns this scope at the given β alone, which is nothing if there are none. */
  public Scope at(Collection<Double> only) {
    return only.isEmpty() ? NOTHING : new Scope(answers, Set.copyOf(only), observables);
  }

  /** Returns this scope at one β alone. */
  public Scope at(double beta) {
    return at(List.of(beta));
  }

  /** Returns this scope with the averages of the given observables alone. */
  public Scope about(Collection<String> only) {
    return new Scope(answers, betas, Set.copyOf(only));
  }

  /** Returns this scope with the given answers alone. */
  public Scope limitedTo(List<Answer> only) {
    return new Scope(answers.stream().filter(only::contains).toList(), betas, observables);
  }

  /** Whether any part of an answer at a β is in doubt. */
  public boolean covers(Answer answer, double beta) {
    return answers.contains(answer) && (betas.isEmpty() || betas.contains(beta));
  }

  /** Whether an observable's average at a β is in doubt. */
  public boolean covers(String observable, double beta) {
    return covers(Answer.AVERAGES, beta)
        && (observables.isEmpty() || observables.contains(observable));
  }
}
