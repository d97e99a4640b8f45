package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Lanes.I32;
import static isst.simd.Points.POINT;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;

import isst.molecule.force.lanes.PairTable.Strip;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * The kernel for Lennard-Jones, Coulomb and listed 1–4 interactions.
 *
 * <p>A pair beyond its cut-off counts as if it were at the cut-off, with no force. The shift is
 * then one constant for the whole system, {@link PairTable#shift}.
 */
final class PairKernel {
  /** Added to r², in nm², so that excluded atoms may coincide. */
  private static final float TINY = 1e-12f;

  private final PairTable table;
  private final LaneAtoms atoms;

  /**
   * The sums over the latest strip: the force on its atom, the Coulomb energy, and 6 times the
   * Lennard-Jones energy.
   */
  private final float[] sums = new float[POINT + 2 * COUNT];

  PairKernel(PairTable table, LaneAtoms atoms) {
    this.table = table;
    this.atoms = atoms;
  }

  void run() {
    List<Strip> strips = table.strips();
    for (int k = 0; k < strips.size(); k++) {
      Strip strip = strips.get(k);
      addStrip(strip.atom(), strip.from(), strip.to() - strip.from(), table.parameters(strip));
      addSums(strip.atom());
    }
  }

  private void addStrip(int atom, int from, int count, float[] parameters) {
    float[] position = atoms.position;
    float[] gradient = atoms.gradient;
    int i = atom * POINT;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector forceX = broadcast(FLOATS, 0f);
    FloatVector forceY = forceX;
    FloatVector forceZ = forceX;
    FloatVector coulombSum = forceX;
    FloatVector sixfoldLennardJones = forceX;
    // Add the partners with distant indices first, or their small terms would be lost to rounding.
    for (int pair = count - 1; pair >= 0; pair--) {
      int j = (from + pair) * POINT;
      int at = pair * PairTable.WIDTH;
      FloatVector dx = ix.sub(fromArray(FLOATS, position, j));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, j + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, j + Z));
      FloatVector r2 = dx.fma(dx, dy.fma(dy, dz.fma(dz, broadcast(FLOATS, TINY))));
      // Apply the cut-off with integer operations, which are cheaper: positive floats sort like
      // their bit patterns.
      IntVector bits = I32.cast(r2.reinterpretAsInts());
      IntVector cutoff2 = F32.cast(broadcast(FLOATS, parameters[at + 3])).reinterpretAsInts();
      IntVector inside = bits.sub(cutoff2).lanewise(ASHR, 31);
      FloatVector overR2 =
          F32.cast(broadcast(FLOATS, 1f)).div(bits.min(cutoff2).reinterpretAsFloats());
      FloatVector overR2Inside = inside.and(overR2.reinterpretAsInts()).reinterpretAsFloats();
      FloatVector overR6 = overR2.mul(overR2).mul(overR2);
      FloatVector coulomb = overR2.sqrt().mul(parameters[at]);
      FloatVector c12 = F32.cast(broadcast(FLOATS, parameters[at + 1]));
      FloatVector well = c12.fma(overR6, broadcast(FLOATS, parameters[at + 2]));
      coulombSum = coulomb.add(coulombSum);
      sixfoldLennardJones = well.fma(overR6, sixfoldLennardJones);
      // C2's inlining budget may run out here, so cast the results too, or they could be boxed.
      FloatVector fOverR = F32.cast(c12.fma(overR6, well).fma(overR6, coulomb).mul(overR2Inside));
      forceX = F32.cast(dx.fma(fOverR, forceX));
      forceY = F32.cast(dy.fma(fOverR, forceY));
      forceZ = F32.cast(dz.fma(fOverR, forceZ));
      F32.cast(dx.fma(fOverR, fromArray(FLOATS, gradient, j))).intoArray(gradient, j);
      F32.cast(dy.fma(fOverR, fromArray(FLOATS, gradient, j + Y))).intoArray(gradient, j + Y);
      F32.cast(dz.fma(fOverR, fromArray(FLOATS, gradient, j + Z))).intoArray(gradient, j + Z);
    }
    F32.cast(forceX).intoArray(sums, 0);
    F32.cast(forceY).intoArray(sums, Y);
    F32.cast(forceZ).intoArray(sums, Z);
    F32.cast(coulombSum).intoArray(sums, POINT);
    F32.cast(sixfoldLennardJones).intoArray(sums, POINT + COUNT);
  }

  private void addSums(int atom) {
    for (int axis = 0; axis < POINT; axis += COUNT) {
      int i = atom * POINT + axis;
      F32.cast(fromArray(FLOATS, atoms.gradient, i))
          .sub(fromArray(FLOATS, sums, axis))
          .intoArray(atoms.gradient, i);
    }
    F32.cast(fromArray(FLOATS, sums, POINT + COUNT))
        .fma(broadcast(FLOATS, 1f / 6), fromArray(FLOATS, sums, POINT))
        .add(fromArray(FLOATS, atoms.energy, atom * COUNT))
        .intoArray(atoms.energy, atom * COUNT);
  }
}
