package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.GeneralisedBorn;
import jdk.incubator.vector.FloatVector;

/**
 * Debye–Hückel corrections to generalised Born pair terms, as factors on their values in pure
 * water.
 */
public final class Salt {
  private static final float SHARE = (float) (GeneralisedBorn.IN_WATER / GeneralisedBorn.SCREENING);

  private Salt() {}

  /**
   * Replaces exp(−κf) in {@code dampings} with the factor on a pair's energy, and −κf in {@code
   * exponents} with the factor on its derivative. f is the pair's effective distance.
   */
  public static void factors(float[] exponents, float[] dampings, int from, int to) {
    for (int i = from; i < to; i += COUNT) {
      FloatVector damping = F32.cast(fromArray(FLOATS, dampings, i));
      FloatVector steeper = damping.sub(damping.mul(fromArray(FLOATS, exponents, i)));
      damping.sub(1f).fma(SHARE, 1f).intoArray(dampings, i);
      steeper.sub(1f).fma(SHARE, 1f).intoArray(exponents, i);
    }
  }
}
