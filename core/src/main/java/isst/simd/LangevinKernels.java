package isst.simd;

import static isst.simd.Lanes.DOUBLES;
import static isst.simd.Lanes.F64;
import static isst.simd.Lanes.H32;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/**
 * The stages of a BAOAB Langevin step. The arrays {@code kick} and {@code spread} have one value
 * per coordinate, {@code scale} has one per walker, and the rest are lane arrays.
 */
public final class LangevinKernels {
  private LangevinKernels() {}

  /** The B stage of BAOAB: velocity += kick · scale · gradient. */
  public static void kick(double[] velocity, double[] gradient, double[] kick, double[] scale) {
    for (int i = 0; i < velocity.length; i += Lanes.HALF) {
      DoubleVector factor =
          F64.cast(fromArray(DOUBLES, scale, i % Lanes.COUNT)).mul(kick[i / Lanes.COUNT]);
      F64.cast(fromArray(DOUBLES, gradient, i))
          .fma(factor, fromArray(DOUBLES, velocity, i))
          .intoArray(velocity, i);
    }
  }

  /**
   * The A, O and A stages of BAOAB: a half-step drift, the update velocity = decay · velocity +
   * spread · noise, and a second half-step drift.
   */
  public static void drift(
      double[] position,
      double[] velocity,
      double halfStep,
      double decay,
      double[] spread,
      float[] noise) {
    for (int i = 0; i < velocity.length; i += Lanes.HALF) {
      DoubleVector normal =
          F64.cast(
              H32.cast(FloatVector.fromArray(Lanes.HALF_FLOATS, noise, i))
                  .convertShape(F2D, DOUBLES, 0));
      DoubleVector before = F64.cast(fromArray(DOUBLES, velocity, i));
      DoubleVector heated =
          before.fma(broadcast(DOUBLES, decay), normal.mul(spread[i / Lanes.COUNT]));
      heated.intoArray(velocity, i);
      before
          .add(heated)
          .fma(broadcast(DOUBLES, halfStep), fromArray(DOUBLES, position, i))
          .intoArray(position, i);
    }
  }

  /** {@link #kick} and {@link #drift} in one pass. */
  public static void step(
      double[] position,
      double[] velocity,
      double[] gradient,
      double[] kick,
      double[] scale,
      double halfStep,
      double decay,
      double[] spread,
      float[] noise) {
    DoubleVector lowScale = F64.cast(fromArray(DOUBLES, scale, 0));
    DoubleVector highScale = F64.cast(fromArray(DOUBLES, scale, Lanes.HALF));
    DoubleVector decays = broadcast(DOUBLES, decay);
    DoubleVector halfSteps = broadcast(DOUBLES, halfStep);
    for (int k = 0; k < kick.length; k++) {
      int i = k * Lanes.COUNT;
      int j = i + Lanes.HALF;
      DoubleVector low =
          F64.cast(fromArray(DOUBLES, gradient, i))
              .fma(lowScale.mul(kick[k]), fromArray(DOUBLES, velocity, i));
      DoubleVector high =
          F64.cast(fromArray(DOUBLES, gradient, j))
              .fma(highScale.mul(kick[k]), fromArray(DOUBLES, velocity, j));
      DoubleVector lowNoise =
          F64.cast(
              H32.cast(FloatVector.fromArray(Lanes.HALF_FLOATS, noise, i))
                  .convertShape(F2D, DOUBLES, 0));
      DoubleVector highNoise =
          F64.cast(
              H32.cast(FloatVector.fromArray(Lanes.HALF_FLOATS, noise, j))
                  .convertShape(F2D, DOUBLES, 0));
      DoubleVector lowHeated = low.fma(decays, lowNoise.mul(spread[k]));
      DoubleVector highHeated = high.fma(decays, highNoise.mul(spread[k]));
      DoubleVector lowMoved = low.add(lowHeated).fma(halfSteps, fromArray(DOUBLES, position, i));
      DoubleVector highMoved = high.add(highHeated).fma(halfSteps, fromArray(DOUBLES, position, j));
      lowHeated.intoArray(velocity, i);
      highHeated.intoArray(velocity, j);
      lowMoved.intoArray(position, i);
      highMoved.intoArray(position, j);
    }
  }
}
