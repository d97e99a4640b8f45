package isst.dynamics;

import isst.fitting.StudentMixture;
import isst.input.Binary;
import isst.tempering.Ladder;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * A term c · q(x) of the sampled density, where q is normalised and can be drawn from exactly. It
 * stands for one end of the ladder: walkers jump between that end's modes through it, and that
 * end's Z is measured against its own, which is 1.
 *
 * @param fit what q was made from, or none if q is the model's own prior
 * @param logZ an estimate of log Z at its end of the ladder, over all coordinates
 * @param share its share of the samples, as a multiple of the whole ladder's
 */
public record ExactNode(Optional<StudentMixture> fit, double logZ, double share)
    implements Binary.Writable {
  /** Returns log c, given the ladder's weights and the node at this one's end. */
  public double logCoefficient(Ladder ladder, double[] logWeights, int end) {
    return StrictMath.log(share * ladder.quadrature()[end] / ladder.targetShare(end))
        + logWeights[end]
        + logZ;
  }

  @Override
  public void write(DataOutput out) throws IOException {
    Binary.writeOptional(out, fit);
    out.writeDouble(logZ);
    out.writeDouble(share);
  }

  static ExactNode read(ByteBuffer in, int dimension) {
    return new ExactNode(
        Binary.readOptional(in, bytes -> StudentMixture.read(bytes, dimension)),
        in.getDouble(),
        in.getDouble());
  }
}
