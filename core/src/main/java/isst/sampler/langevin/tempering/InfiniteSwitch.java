package isst.sampler.langevin.tempering;

import isst.density.Mixture;
import isst.density.MixtureTable;
import isst.simd.Lanes;

/**
 * The force law of ISST, with frozen weights. β is replaced by its mean given the energy:
 *
 * <pre>
 * S(V)  = Σ B_i ω_i exp(−β_i V)
 * β̂(V)  = −d log S / dV
 * force = −(β̂(V) ∇V + ∇U) / β_ref
 * </pre>
 *
 * <p>B are the quadrature weights, ω the temperature weights, U the untempered energy, and β_ref
 * the thermostat's β. This class sets β̂, from a {@link MixtureTable}, and the integrator's kick
 * applies it.
 */
public final class InfiniteSwitch extends Tempering {
  private final MixtureTable table;
  private final RoundTripThresholds ends;

  /** Creates the tempering for a batch's row of energies. */
  public InfiniteSwitch(double[] energy, Mixture mixture, RoundTripThresholds ends) {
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
