package isst.model;

import isst.input.InputException;
import isst.input.Text;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks the names that users give to observables, which become columns of tables and samples. */
public final class ObservableNames {
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*");
  private static final Set<String> RESERVED =
      Set.of(Observable.ENERGY, "walker", "step", "log_mixture");

  private final Set<String> taken = new HashSet<>();

  /**
   * Registers a name, or refuses it if malformed, reserved or taken. Errors start with {@code
   * label}.
   */
  public void claim(String label, String name) {
    requireWellFormed(label, name);
    if (RESERVED.contains(name)) {
      throw new InputException(
          label + ": " + Text.quote(name) + " is a column of every run. Choose another name.");
    }
    if (!taken.add(name)) {
      throw new InputException(label + ": two observables are named " + Text.quote(name) + ".");
    }
  }

  /** Refuses a name that a formula could not refer to. */
  public static void requireWellFormed(String label, String name) {
    if (!NAME.matcher(name).matches()) {
      throw new InputException(
          "%s: %s is not a name. Use letters, digits and _, and do not start with a digit."
              .formatted(label, Text.quote(name)));
    }
  }
}
