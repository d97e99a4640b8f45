package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.GeneralisedBorn;
import jdk.incubator.vector.FloatVector;

/** How salt changes the screening of pairs, as factors on what it is in pure water. */
public final class Salt {
  private static final float SHARE = (float) (GeneralisedBorn.IN_WATER / GeneralisedBorn.SCREENING);

  private Salt() {}

  /** Replaces exp(−κf) by the factor on a pair's energy, and −κf by the factor on its slope. */
  public static void factors(float[] exponents, float[] dampings, int from, int to) {
    for (int i = from; i < to; i += COUNT) {
      FloatVector damping = F32.cast(fromArray(FLOATS, dampings, i));
      FloatVector steeper = damping.sub(damping.mul(fromArray(FLOATS, exponents, i)));
      damping.sub(1f).fma(SHARE, 1f).intoArray(dampings, i);
      steeper.sub(1f).fma(SHARE, 1f).intoArray(exponents, i);
    }
  }
}
