package isst.external;

import isst.model.Observable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns Stan's names, in which {@code m.1.2} is m[1, 2], into those of columns: {@code m_0_1}. */
final class StanNames {
  /** Stan puts a dot before an index or a complex number's part, and a colon before a tuple's. */
  private static final Pattern SEPARATOR = Pattern.compile("[.:]");

  private static final List<String> RESERVED =
      List.of(Observable.ENERGY, "walker", "step", "log_mixture");

  private StanNames() {}

  /** A name that is taken gains underscores. Elements choose first, so that arrays stay whole. */
  static List<String> columns(List<String> names) {
    Set<String> taken = new HashSet<>(RESERVED);
    String[] columns = new String[names.size()];
    for (boolean elements : new boolean[] {true, false}) {
      for (int i = 0; i < columns.length; i++) {
        if (SEPARATOR.matcher(names.get(i)).find() == elements) {
          columns[i] = fromZero(names.get(i));
          while (!taken.add(columns[i])) {
            columns[i] += "_";
          }
        }
      }
    }
    return List.of(columns);
  }

  /** Returns the variable to which one of Stan's names belongs. */
  static String variable(String name) {
    return SEPARATOR.split(name, 2)[0];
  }

  private static String fromZero(String name) {
    return SEPARATOR
        .splitAsStream(name)
        .map(part -> part.matches("[1-9]\\d{0,8}") ? "" + (Integer.parseInt(part) - 1) : part)
        .collect(Collectors.joining("_"));
  }
}
