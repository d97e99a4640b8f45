package isst.sampler.metropolis;

import isst.experiment.Tuning;
import isst.fitting.Elimination;
import isst.input.Binary;
import isst.model.Model;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * What the warm-up of a large model has learned, besides its densities and steps.
 *
 * @param elimination the order in which coordinates are fitted, from {@link Probing}
 * @param last what the last pass of {@link Matching} showed
 * @param originals the walkers that have kept their own start, and are no copy of another
 * @param coldStarts where walkers were when the cold end had been fitted
 * @param coarse whether the ladder, whose cost was bounded, has gaps or poor weights
 */
record PathState(
    Elimination elimination, Match last, int[] originals, List<double[]> coldStarts, boolean coarse)
    implements Tuning.State {
  /**
   * How well a pass's draws matched the fit that they were sampled with.
   *
   * @param logDensity their mean of log p
   * @param misfit their standard deviation of log(p / q)
   * @param steady whether no walker lagged, and the number of modes stayed the same
   * @param settled whether those had stopped changing
   */
  record Match(double logDensity, double misfit, boolean steady, boolean settled) {
    static final Match NONE = new Match(Double.NaN, Double.NaN, false, false);
  }

  static PathState start(Model model) {
    return new PathState(
        Elimination.ofIndependent(model.dimension()), Match.NONE, new int[0], List.of(), false);
  }

  PathState with(Elimination other) {
    return new PathState(other, last, originals, coldStarts, coarse);
  }

  PathState with(Match other) {
    return new PathState(elimination, other, originals, coldStarts, coarse);
  }

  PathState withOriginals(int[] others) {
    return new PathState(elimination, last, others, coldStarts, coarse);
  }

  PathState withColdStarts(List<double[]> others) {
    return new PathState(elimination, last, originals, others, coarse);
  }

  PathState withCoarseLadder() {
    return new PathState(elimination, last, originals, coldStarts, true);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    elimination.write(out);
    out.writeDouble(last.logDensity);
    out.writeDouble(last.misfit);
    out.writeBoolean(last.steady);
    out.writeBoolean(last.settled);
    Binary.writeIndices(out, originals);

    Binary.writeArrays(out, coldStarts);
    out.writeBoolean(coarse);
  }

  @Override
  public PathState read(ByteBuffer in, Model model, int nodes) {
    return new PathState(
        Elimination.read(in, model.dimension()),
        new Match(in.getDouble(), in.getDouble(), in.get() != 0, in.get() != 0),
        Binary.readIndices(in, Starts.WALKERS),
        Binary.readArrays(in, model.dimension()),
        in.get() != 0);
  }
}
