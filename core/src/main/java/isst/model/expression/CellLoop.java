package isst.model.expression;

import isst.model.graph.Domain;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/** A loop that makes one cell of a recurrence in each iteration, wave by wave. */
final class CellLoop {
  final Domain loop;
  final List<Cell> byRow;
  final Map<Cell, Integer> rows = new HashMap<>();

  private final int[] waves;
  private final Map<Cell, List<Cell>> hidden;
  private boolean isInOrder = true;

  /**
   * Lays out some cells, which are sorted by wave.
   *
   * @param hidden receives the dependencies that the waves turn out to ignore
   */
  CellLoop(List<Cell> cells, ToIntFunction<Cell> wave, Map<Cell, List<Cell>> hidden) {
    this.hidden = hidden;
    byRow = cells;
    waves = cells.stream().mapToInt(wave).toArray();
    BitSet starts = new BitSet();
    for (int row = 0; row < cells.size(); row++) {
      starts.set(row, row == 0 || waves[row] > waves[row - 1]);
      rows.put(cells.get(row), row);
    }
    loop = Domain.inWaves(cells.size(), starts);
  }

  /** Notes that an iteration reads a cell. If this loop makes it, that must be a wave earlier. */
  void noteRead(int reader, Cell cell) {
    Integer row = rows.get(cell);
    if (row != null && waves[row] >= waves[reader]) {
      hidden.computeIfAbsent(byRow.get(reader), unused -> new ArrayList<>()).add(cell);
      isInOrder = false;
    }
  }

  boolean isInOrder() {
    return isInOrder;
  }
}
