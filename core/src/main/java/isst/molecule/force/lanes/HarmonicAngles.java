package isst.molecule.force.lanes;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Points.Y;
import static isst.simd.Points.Z;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.Topology.Angle;
import isst.simd.FloatMath;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * Harmonic angle terms. Each angle is computed from both its sine and its cosine, so it stays
 * accurate near 180°.
 */
final class HarmonicAngles {
  /** Added to sin²θ, so that nothing is divided by zero. */
  private static final float TINY = 1e-20f;

  private final LaneBonds bonds;
  private final AngleTerm[] bends;
  private final float[] sines;
  private final float[] cosines;
  private final float[] angles;

  /** −dV/d cos θ. */
  private final float[] slopes;

  /** One angle term, between the two bond vectors at the given row offsets. */
  private record AngleTerm(int first, int second, float angle, float stiffness) {}

  HarmonicAngles(List<Angle> terms, LaneBonds bonds) {
    this.bonds = bonds;
    bends = terms.stream().map(term -> bend(term, bonds)).toArray(AngleTerm[]::new);
    sines = new float[bends.length * COUNT];
    cosines = new float[sines.length];
    angles = new float[sines.length];
    slopes = new float[sines.length];
  }

  private static AngleTerm bend(Angle term, LaneBonds bonds) {
    boolean headToTail = (term.i() < term.j()) == (term.j() < term.k());
    return new AngleTerm(
        bonds.row(term.i(), term.j()),
        bonds.row(term.j(), term.k()),
        (float) (headToTail ? Math.PI - term.angle() : term.angle()),
        (float) term.stiffness());
  }

  List<Runnable> stages() {
    return List.of(
        this::measure,
        () -> FloatMath.angles(sines, cosines, angles),
        this::addEnergies,
        this::addGradient);
  }

  private void measure() {
    float[] direction = bonds.direction;
    for (int term = 0; term < bends.length; term++) {
      int u = 3 * bends[term].first;
      int v = 3 * bends[term].second;
      FloatVector ux = F32.cast(fromArray(FLOATS, direction, u));
      FloatVector uy = F32.cast(fromArray(FLOATS, direction, u + Y));
      FloatVector uz = F32.cast(fromArray(FLOATS, direction, u + Z));
      FloatVector vx = fromArray(FLOATS, direction, v);
      FloatVector vy = fromArray(FLOATS, direction, v + Y);
      FloatVector vz = fromArray(FLOATS, direction, v + Z);
      FloatVector cosine = ux.fma(vx, uy.fma(vy, uz.mul(vz)));
      // w = u cos θ − v is at right angles to u, and of length sin θ.
      FloatVector wx = ux.mul(cosine).sub(vx);
      FloatVector wy = uy.mul(cosine).sub(vy);
      FloatVector wz = uz.mul(cosine).sub(vz);
      FloatVector square = wx.fma(wx, wy.fma(wy, wz.fma(wz, broadcast(FLOATS, TINY))));
      square.sqrt().intoArray(sines, term * COUNT);
      cosine.intoArray(cosines, term * COUNT);
    }
  }

  private void addEnergies() {
    for (int term = 0; term < bends.length; term++) {
      AngleTerm bend = bends[term];
      FloatVector excess = F32.cast(fromArray(FLOATS, angles, term * COUNT)).sub(bend.angle);
      FloatVector slope = excess.mul(bend.stiffness);
      slope
          .fma(excess.mul(0.5f), fromArray(FLOATS, bonds.energy, bend.first))
          .intoArray(bonds.energy, bend.first);
      slope.div(fromArray(FLOATS, sines, term * COUNT)).intoArray(slopes, term * COUNT);
    }
  }

  private void addGradient() {
    float[] direction = bonds.direction;
    float[] gradient = bonds.gradient;
    for (int term = 0; term < bends.length; term++) {
      AngleTerm bend = bends[term];
      int u = 3 * bend.first;
      int v = 3 * bend.second;
      FloatVector ux = F32.cast(fromArray(FLOATS, direction, u));
      FloatVector uy = F32.cast(fromArray(FLOATS, direction, u + Y));
      FloatVector uz = F32.cast(fromArray(FLOATS, direction, u + Z));
      FloatVector vx = F32.cast(fromArray(FLOATS, direction, v));
      FloatVector vy = F32.cast(fromArray(FLOATS, direction, v + Y));
      FloatVector vz = F32.cast(fromArray(FLOATS, direction, v + Z));
      FloatVector cosine = fromArray(FLOATS, cosines, term * COUNT);
      FloatVector scale = F32.cast(fromArray(FLOATS, slopes, term * COUNT));
      FloatVector onU = scale.mul(fromArray(FLOATS, bonds.inverseLength, bend.first));
      FloatVector onV = scale.mul(fromArray(FLOATS, bonds.inverseLength, bend.second));
      onU.fma(ux.mul(cosine).sub(vx), fromArray(FLOATS, gradient, u)).intoArray(gradient, u);
      onU.fma(uy.mul(cosine).sub(vy), fromArray(FLOATS, gradient, u + Y))
          .intoArray(gradient, u + Y);
      onU.fma(uz.mul(cosine).sub(vz), fromArray(FLOATS, gradient, u + Z))
          .intoArray(gradient, u + Z);
      onV.fma(vx.mul(cosine).sub(ux), fromArray(FLOATS, gradient, v)).intoArray(gradient, v);
      onV.fma(vy.mul(cosine).sub(uy), fromArray(FLOATS, gradient, v + Y))
          .intoArray(gradient, v + Y);
      onV.fma(vz.mul(cosine).sub(uz), fromArray(FLOATS, gradient, v + Z))
          .intoArray(gradient, v + Z);
    }
  }
}
