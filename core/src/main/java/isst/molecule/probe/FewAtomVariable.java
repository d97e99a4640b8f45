package isst.molecule.probe;

import isst.model.Batch;

/**
 * A collective variable of two to four atoms, whose gradient is too cheap to be worth vectorising.
 */
abstract class FewAtomVariable extends ProbeVariable {
  @Override
  public final void addGradient(Batch batch, double[] factors, double[] gradient) {
    for (int lane = 0; lane < batch.walkers; lane++) {
      if (factors[lane] != 0) {
        addGradient(view.of(batch.position, batch.width, lane), factors[lane], gradient);
      }
    }
  }

  abstract void addGradient(WalkerView walker, double factor, double[] gradient);
}
