package isst.density;

import isst.input.Binary;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The weights of the windows, as a smooth function of the observables s. Walkers then sample
 *
 * <pre>
 * S(V, s) = Σ B_i ω_i exp(−β_i V) [1 + exp(g_i(s) − wall(s))]
 * </pre>
 *
 * <p>The 1 is the unbiased state. Once g_i is the free energy of s at β_i, in kT, the second term
 * spreads walkers evenly over the windows.
 *
 * @param grid the windows along each observable
 * @param byNode the spline coefficients of g at each node; none before learning begins
 */
public record WindowWeights(List<Knots> grid, List<double[]> byNode) implements Binary.Writable {
  /** The windows' share of the samples, as a multiple of the unbiased state's. */
  public static final double SHARE = 3;

  /** Returns constant weights on the same grid, for {@code nodes} nodes. */
  public WindowWeights flat(int nodes) {
    double[] level = new double[splines()];
    Arrays.fill(level, StrictMath.log(SHARE));
    return new WindowWeights(grid, Collections.nCopies(nodes, level));
  }

  /** The number of coefficients at a node. */
  public int splines() {
    return splinesOf(grid);
  }

  private static int splinesOf(List<Knots> grid) {
    return grid.stream().mapToInt(Knots::splines).reduce(1, Math::multiplyExact);
  }

  /** Returns the same weights, with one window of the only observable cut in two. */
  public WindowWeights split(int interval) {
    Knots knots = grid.get(0);
    return new WindowWeights(
        List.of(knots.split(interval)),
        byNode.stream().map(own -> knots.split(interval, own)).toList());
  }

  /** Returns the minimum over the nodes of the windows' log weight at a point. */
  public double lowestAt(double[] observables) {
    Stencil stencil = new Stencil(grid);
    stencil.moveTo(observables);
    return byNode.stream().mapToDouble(stencil::of).min().orElseThrow();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeList(out, grid);
    Binary.writeArrays(out, byNode);
  }

  /** Reads what {@link #write} wrote. */
  public static WindowWeights read(ByteBuffer in) {
    List<Knots> grid = Binary.readList(in, Knots::read);
    return new WindowWeights(grid, Binary.readArrays(in, splinesOf(grid)));
  }
}
