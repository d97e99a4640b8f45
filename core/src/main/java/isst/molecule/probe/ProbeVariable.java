package isst.molecule.probe;

import isst.model.Batch;
import isst.model.CollectiveVariable;
import isst.molecule.Cell;
import isst.simd.Lanes;
import java.util.Optional;

/**
 * The collective variable for one {@link ProbeSpec}. Sums over atoms are vectorised across walkers,
 * and the rest is scalar code for each walker.
 */
abstract class ProbeVariable implements CollectiveVariable {
  final double[] values = Lanes.rows(1);
  WalkerView view = new WalkerView(Optional.empty());

  static ProbeVariable of(ProbeSpec probe, Optional<Cell> cell) {
    ProbeVariable variable = of(probe);
    variable.view = new WalkerView(cell);
    return variable;
  }

  private static ProbeVariable of(ProbeSpec probe) {
    if (probe instanceof ProbeSpec.Gyration gyration) {
      return new GyrationVariable(gyration);
    } else if (probe instanceof ProbeSpec.Rmsd deviation) {
      return new RmsdVariable(deviation);
    }
    return new FewAtomVariable((FewAtomProbe) probe);
  }

  @Override
  public final double[] measure(Batch batch) {
    return measure(batch.position, batch.width, batch.walkers);
  }

  /**
   * Measures the first {@code walkers} lanes of an array that holds {@code width} walkers side by
   * side.
   */
  final double[] measure(double[] position, int width, int walkers) {
    sum(position, width);
    for (int lane = 0; lane < walkers; lane++) {
      values[lane] = value(view.of(position, width, lane));
    }
    return values;
  }

  /** Computes any sums over atoms that {@link #value} needs, for all walkers at once. */
  void sum(double[] position, int width) {}

  abstract double value(WalkerView walker);
}
