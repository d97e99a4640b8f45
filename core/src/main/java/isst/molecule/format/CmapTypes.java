package isst.molecule.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A GROMACS force field's correction maps. Each of a map's five atoms is written as TYPE, or as
 * TYPE-RESIDUE where amino acids have maps of their own, with * for any residue.
 */
final class CmapTypes {
  private record Entry(int order, Line line, double[][] grid) {}

  private final Map<List<String>, Entry> maps = new HashMap<>();
  private final ReaderWarnings warnings;

  CmapTypes(ReaderWarnings warnings) {
    this.warnings = warnings;
  }

  void add(Line line) {
    List<String> words = line.words(8, "five atom types, a function type and the grid's size");
    int side = line.integer(words.get(6));
    line.require(side == line.integer(words.get(7)), "a CMAP grid must be square");
    double[][] grid = TopologyBuilder.grid(line, side, line.reals(words.subList(8, words.size())));
    List<String> names = words.stream().limit(5).map(w -> w.replaceFirst("-\\*$", "")).toList();
    Entry earlier = maps.putIfAbsent(names, new Entry(maps.size(), line, grid));
    if (earlier != null && !Arrays.deepEquals(earlier.grid(), grid)) {
      warnings.add(
          line, "this map is ignored, as these types have one at " + earlier.line().place());
    }
  }

  /** Returns the first map that fits atoms of these bonded types, in these residues. */
  Optional<double[][]> find(List<String> types, List<String> residues) {
    return Stream.iterate(0, named -> named < 1 << types.size(), named -> named + 1)
        .map(named -> maps.get(spelling(types, residues, named)))
        .filter(Objects::nonNull)
        .min(Comparator.comparingInt(Entry::order))
        .map(Entry::grid);
  }

  /** Adds the residue to each type whose bit is set in {@code named}. */
  private static List<String> spelling(List<String> types, List<String> residues, int named) {
    List<String> names = new ArrayList<>();
    for (int k = 0; k < types.size(); k++) {
      names.add(types.get(k) + (((named >> k) & 1) == 0 ? "" : "-" + residues.get(k)));
    }
    return names;
  }
}
