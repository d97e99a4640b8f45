package isst.density;

import isst.fitting.Fit;
import isst.fitting.Gaussians;
import isst.fitting.Reference;
import isst.input.Binary;
import isst.model.Batch;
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
public record ExactTerm(End end, Optional<Reference> fit, double logZ, double share)
    implements Term, Binary.Writable {
  /**
   * Returns the log coefficient that gives this term its target {@link #share} relative to a
   * ladder.
   */
  double logCoefficient(LadderTerm beside) {
    return logCoefficient(beside, share);
  }

  /** Returns the log coefficient at which any normalised density would have some share. */
  double logCoefficient(LadderTerm beside, double anyShare) {
    Ladder ladder = beside.ladder();
    int node = end.nodeOf(ladder);
    return StrictMath.log(anyShare * ladder.quadrature()[node] / ladder.targetShare(node))
        + beside.logWeights()[node]
        + logZ;
  }

  /** The fit, if it is a small model's mixture of Student's t densities. */
  public Optional<Fit> mixture() {
    return fit.filter(Fit.class::isInstance).map(Fit.class::cast);
  }

  /** The fit of a term at which a {@link PathTerm} starts. */
  public Gaussians gaussians() {
    return (Gaussians) fit.orElseThrow();
  }

  @Override
  public void addTo(BatchDensity density) {
    Batch batch = density.batch;
    if (mixture().isPresent()) {
      FitLanes lanes = new FitLanes(mixture().get().withDefensiveTail(), batch);
      density.addExactNode(this, lanes::evaluate, lanes.logDensity);
    } else if (fit.isPresent()) {
      GaussiansLanes lanes = density.addGaussians(this);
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

  static ExactTerm read(ByteBuffer in, End end, Function<ByteBuffer, Reference> readFit) {
    return new ExactTerm(end, Binary.readOptional(in, readFit), in.getDouble(), in.getDouble());
  }
}
