package isst.fitting;

import isst.input.Binary;
import isst.model.Randomness;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.apache.commons.math3.util.FastMath;

/**
 * A density q that can be drawn from exactly. It is a mixture on folded space, shared evenly among
 * the symmetric copies.
 *
 * <p>A draw is <em>void</em> if it falls outside the folded region, or outside its minor well's
 * box. It then stands for a state in which the model has no density. Together with those states, q
 * integrates to exactly one.
 *
 * @param major the components that are fitted to draws, and all evaluated at each step
 * @param minorShare the fraction of q that belongs to the minor wells
 */
public record Fit(
    StudentMixture major, Optional<MinorWells> minor, double minorShare, Folding folding)
    implements Reference {
  /** Returns a plain mixture as a fit. */
  public static Fit of(StudentMixture mixture) {
    return new Fit(mixture, Optional.empty(), 0, Folding.NONE);
  }

  /** Returns this fit as walkers sample it, with a minimum weight per mode and a heavy tail. */
  public Fit withDefensiveTail() {
    return new Fit(major.withDefensiveTail(), minor, minorShare, folding);
  }

  /** Returns log q at a point. */
  public double logDensity(double[] x) {
    double[] folded = folding.folded(x);
    return logDensityInOneCopy(folded, major.logDensity(folded)) - FastMath.log(folding.copies());
  }

  /** Returns the log density on folded space, given that of the major components there. */
  public double logDensityInOneCopy(double[] folded, double logMajor) {
    if (minor.isEmpty()) {
      return logMajor;
    }
    double logMinor = minor.get().logDensity(folded);
    double top = Math.max(logMajor, logMinor);
    return top
        + FastMath.log(
            (1 - minorShare) * FastMath.exp(logMajor - top)
                + minorShare * FastMath.exp(logMinor - top));
  }

  /** Turns standard normal numbers into a draw, and returns false if the draw is void. */
  public boolean draw(double[] x, Randomness random) {
    if (minor.isPresent() && random.uniform() < minorShare) {
      return minor.get().draw(x, random) && folding.unfold(x, random);
    }
    major.draw(x, random);
    return folding.unfold(x, random);
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeByte(0);
    major.write(out);
    Binary.writeOptional(out, minor);
    out.writeDouble(minorShare);
    folding.write(out);
  }

  static Fit read(ByteBuffer in, int d) {
    return new Fit(
        StudentMixture.read(in, d),
        Binary.readOptional(in, bytes -> MinorWells.read(bytes, d)),
        in.getDouble(),
        Folding.read(in, d));
  }
}
