package isst.density;

import isst.fitting.Fit;
import isst.input.Binary;
import isst.model.Batch;
import isst.model.ExactPrior;
import isst.model.Model;
import isst.model.Randomness;
import isst.simd.LaneArray;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Function;

/**
 * A term c · q(x) of the sampled density, where q is normalised and can be drawn from exactly. It
 * is one node, which approximates one end of the ladder. Walkers jump between that end's modes by
 * drawing from q, and that end's Z is measured against the integral of q, which is 1.
 *
 * @param fit the fit that q is made from; empty if q is the model's own prior
 * @param logZ an estimate of the absolute log Z at its end of the ladder
 * @param share its target share of the samples, as a multiple of the whole ladder's
 */
public record ExactTerm(End end, Optional<Fit> fit, double logZ, double share)
    implements Term, Binary.Writable {
  /**
   * Returns the log coefficient that gives this term its target {@link #share} relative to a
   * ladder.
   */
  double logCoefficient(LadderTerm beside) {
    Ladder ladder = beside.ladder();
    int node = end.nodeOf(ladder);
    return StrictMath.log(share * ladder.quadrature()[node] / ladder.targetShare(node))
        + beside.logWeights()[node]
        + logZ;
  }

  /** Turns an array of standard normal numbers into a draw. */
  public interface Source {
    /** Overwrites the array, and returns false if the draw is void: see {@link Fit}. */
    boolean draw(double[] x, Randomness random);
  }

  /** Returns the source of this term's draws. */
  public Source source(Model model) {
    if (fit.isPresent()) {
      return fit.get().withDefensiveTail()::draw;
    }
    ExactPrior prior = model.exactPrior().orElseThrow();
    return (x, random) -> {
      prior.draw(x, random);
      return true;
    };
  }

  @Override
  public void addTo(BatchDensity density) {
    Batch batch = density.batch;
    if (fit.isPresent()) {
      FitLanes lanes = new FitLanes(fit.get().withDefensiveTail(), batch);
      density.addExactNode(this, lanes::evaluate, lanes.logDensity);
    } else {
      LaneArray logPrior = new LaneArray(1);
      LaneArray untempered = new LaneArray(batch.untemperedEnergy);
      density.addExactNode(this, () -> logPrior.setDifference(0, untempered), logPrior.values);
    }
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeOptional(out, fit);
    out.writeDouble(logZ);
    out.writeDouble(share);
  }

  static ExactTerm read(ByteBuffer in, End end, Function<ByteBuffer, Fit> readFit) {
    return new ExactTerm(end, Binary.readOptional(in, readFit), in.getDouble(), in.getDouble());
  }
}
