package isst.search;

import isst.model.Model;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Groups a model's coordinates by their names. P[0] and P[1] are an array, and so are P_0 and P_1,
 * or P1 and P2.
 */
final class Families {
  private static final Pattern NUMBERED = Pattern.compile("(.*?)\\[?(\\d+)]?");

  private final List<int[]> arrays = new ArrayList<>();
  private final List<Integer> scalars = new ArrayList<>();

  Families(Model model) {
    Map<String, List<Integer>> byStem = new LinkedHashMap<>();
    for (int k = 0; k < model.dimension(); k++) {
      String name = model.coordinateName(k);
      Matcher numbered = NUMBERED.matcher(name);
      byStem
          .computeIfAbsent(
              numbered.matches() ? numbered.group(1) + "[]" : name, stem -> new ArrayList<>())
          .add(k);
    }
    for (List<Integer> family : byStem.values()) {
      if (family.size() > 1) {
        arrays.add(family.stream().mapToInt(k -> k).toArray());
      } else {
        scalars.addAll(family);
      }
    }
  }

  /** The indices of each array's elements. */
  List<int[]> arrays() {
    return arrays;
  }

  /** The indices of the coordinates that are in no array. */
  int[] scalars() {
    return scalars.stream().mapToInt(k -> k).toArray();
  }

  /** Returns the arrays in groups of one length, whose elements may belong to the same labels. */
  Collection<List<int[]>> byLength() {
    return arrays.stream()
        .collect(Collectors.groupingBy(array -> array.length, TreeMap::new, Collectors.toList()))
        .values();
  }
}
