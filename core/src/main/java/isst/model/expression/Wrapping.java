package isst.model.expression;

import isst.model.Batch;
import isst.simd.Lanes;
import isst.simd.RowMath;
import java.util.List;

/** Wraps periodic coordinates into their ranges before formulas read them. Not thread-safe. */
final class Wrapping {
  private final Coordinate[] layout;
  private final boolean isPeriodic;
  private final double[] wrapped;

  Wrapping(List<Coordinate> coordinates) {
    layout = coordinates.toArray(Coordinate[]::new);
    isPeriodic = coordinates.stream().anyMatch(c -> c.period != null);
    wrapped = Lanes.rows(isPeriodic ? coordinates.stream().mapToInt(Coordinate::length).sum() : 0);
  }

  double[] inputs(Batch batch) {
    if (!isPeriodic) {
      return batch.position;
    }
    copyWrapped(batch.position, wrapped);
    return wrapped;
  }

  void copyWrapped(double[] position, double[] target) {
    int from = 0;
    for (Coordinate coordinate : layout) {
      int to = from + coordinate.length() * Lanes.COUNT;
      Coordinate.Range period = coordinate.period;
      if (period == null) {
        System.arraycopy(position, from, target, from, to - from);
      } else {
        RowMath.wrap(position, target, from, to, period.low(), period.high());
      }
      from = to;
    }
  }
}
