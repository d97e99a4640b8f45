package isst.tempering;

import isst.simd.Lanes;

/** ISST with frozen weights: β is its own mean given the energy, β̂(V). */
public final class InfiniteSwitch extends Tempering {
  private final MixtureTable table;
  private final Ends ends;

  /** Creates the tempering for a batch's row of energies. */
  public InfiniteSwitch(double[] energy, Mixture mixture, Ends ends) {
    super(energy);
    table = new MixtureTable(mixture);
    this.ends = ends;
  }

  @Override
  public void begin() {
    advance(0);
  }

  @Override
  public void advance(long step) {
    for (int lane = 0; lane < Lanes.COUNT; lane++) {
      beta[lane] = table.meanBeta(energy[lane]);
    }
  }

  @Override
  public void logMixture(double[] row) {
    table.logDensities(energy, row);
  }

  @Override
  public boolean isHot(int lane) {
    return energy[lane] >= ends.hot();
  }

  @Override
  public boolean isCold(int lane) {
    return energy[lane] <= ends.cold();
  }
}
