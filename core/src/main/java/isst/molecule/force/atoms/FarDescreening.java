package isst.molecule.force.atoms;

import static isst.molecule.force.atoms.Tiles.Y;
import static isst.molecule.force.atoms.Tiles.Z;
import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.force.BornAtom;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * Descreening between well-separated atoms, which nearly all pairs are. A sphere of radius s at
 * distance r adds I = s³ F(u) / r⁴ to the integral, and −(dI/dr)/r = s³ G(u) / r⁶. With u = s²/r²
 * and sums from k = 1,
 *
 * <pre>
 * F(u) = Σ k / (2k + 1) u^(k − 1)
 * G(u) = Σ k (2k + 2) / (2k + 1) u^(k − 1)
 * </pre>
 *
 * <p>This form needs no logarithm or square root. The polynomials here interpolate F and G at
 * Chebyshev points for u up to ¼, with relative errors of 4 × 10⁻⁷ and 2 × 10⁻⁶.
 */
final class FarDescreening {
  /** The squared distance r² of each pair in the current tile. */
  final float[] squares;

  /**
   * 1/r² for each pair in the current tile, or zero for the pairs left to {@link NearDescreening}.
   */
  final float[] inverseSquares;

  private final Tiles tiles;
  private final float nearestSquared;

  // Powers of the screening radii.
  private final float[] ownerSquares;
  private final float[] ownerCubes;
  private final float[] partnerSquares;
  private final float[] partnerCubes;

  FarDescreening(List<BornAtom> atoms, Tiles tiles) {
    this.tiles = tiles;
    squares = tiles.newScratch();
    inverseSquares = tiles.newScratch();
    double[] s = atoms.stream().mapToDouble(BornAtom::screeningRadius).toArray();
    ownerSquares = tiles.ring.forOwners(i -> s[i] * s[i]);
    ownerCubes = tiles.ring.forOwners(i -> s[i] * s[i] * s[i]);
    partnerSquares = tiles.ring.forPartners(i -> s[i] * s[i]);
    partnerCubes = tiles.ring.forPartners(i -> s[i] * s[i] * s[i]);
    double sphere = atoms.stream().mapToDouble(a -> Math.abs(a.screeningRadius())).max().orElse(0);
    double inner = atoms.stream().mapToDouble(BornAtom::innerRadius).max().orElse(0);
    double nearest = sphere + Math.max(sphere, inner);
    nearestSquared = (float) (nearest * nearest);
  }

  void measure() {
    float[] position = tiles.position;
    int i = Ring.START + tiles.owner;
    int partner = tiles.partner();
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector nearest = broadcast(FLOATS, nearestSquared);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      FloatVector dx = ix.sub(fromArray(FLOATS, position, partner + row));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, partner + row + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, partner + row + Z));
      FloatVector r2 = dx.fma(dx, dy.fma(dy, dz.fma(dz, broadcast(FLOATS, PairForces.TINY))));
      r2.intoArray(squares, row * COUNT);
      F32.cast(broadcast(FLOATS, 1f))
          .div(r2)
          .blend(broadcast(FLOATS, 0f), r2.lt(nearest))
          .intoArray(inverseSquares, row * COUNT);
    }
  }

  /**
   * Adds the current tile's terms to its owner atoms' integrals, and stores the partner atoms'
   * terms in {@link Tiles#buffer}.
   */
  void integrate(float[] integrals) {
    float[] buffer = tiles.buffer;
    int partner = tiles.partner();
    int cell = tiles.owner;
    int nextCell = tiles.bufferWidth + 1;
    FloatVector square = fromArray(FLOATS, ownerSquares, tiles.owner);
    FloatVector cube = fromArray(FLOATS, ownerCubes, tiles.owner);
    FloatVector f0 = broadcast(FLOATS, 0.3333332f);
    FloatVector f1 = broadcast(FLOATS, 0.40003693f);
    FloatVector f2 = broadcast(FLOATS, 0.4268785f);
    FloatVector f3 = broadcast(FLOATS, 0.47226697f);
    FloatVector f4 = broadcast(FLOATS, 0.25478208f);
    FloatVector f5 = broadcast(FLOATS, 1.0702393f);
    FloatVector sum = broadcast(FLOATS, 0f);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      FloatVector overR2 = F32.cast(fromArray(FLOATS, inverseSquares, row * COUNT));
      FloatVector overR4 = overR2.mul(overR2);
      FloatVector u = overR2.mul(fromArray(FLOATS, partnerSquares, partner + row));
      FloatVector onOwner = u.fma(f5, f4).fma(u, f3).fma(u, f2).fma(u, f1).fma(u, f0);
      sum = onOwner.fma(overR4.mul(fromArray(FLOATS, partnerCubes, partner + row)), sum);
      FloatVector v = overR2.mul(square);
      FloatVector onPartner = v.fma(f5, f4).fma(v, f3).fma(v, f2).fma(v, f1).fma(v, f0);
      onPartner.mul(overR4.mul(cube)).intoArray(buffer, cell);
      cell += nextCell;
    }
    F32.cast(fromArray(FLOATS, integrals, tiles.owner)).add(sum).intoArray(integrals, tiles.owner);
  }

  /**
   * Writes −(dV/dr)/r for each pair of the current tile, given the derivatives of V with respect to
   * the descreening integrals.
   *
   * @param earlier each pair's −(dV/dr)/r at fixed Born radii, which is included in the result
   */
  void findForces(float[] byOwners, float[] byPartners, float[] earlier, float[] forces) {
    int partner = tiles.partner();
    int slot = tiles.slot;
    FloatVector square = fromArray(FLOATS, ownerSquares, tiles.owner);
    FloatVector cube = F32.cast(fromArray(FLOATS, ownerCubes, tiles.owner));
    FloatVector byOwner = F32.cast(fromArray(FLOATS, byOwners, tiles.owner));
    FloatVector g0 = broadcast(FLOATS, 1.333331f);
    FloatVector g1 = broadcast(FLOATS, 2.40066f);
    FloatVector g2 = broadcast(FLOATS, 3.3983903f);
    FloatVector g3 = broadcast(FLOATS, 4.9383507f);
    FloatVector g4 = broadcast(FLOATS, 1.9370321f);
    FloatVector g5 = broadcast(FLOATS, 16.991224f);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      FloatVector overR2 = F32.cast(fromArray(FLOATS, inverseSquares, row * COUNT));
      FloatVector u = overR2.mul(fromArray(FLOATS, partnerSquares, partner + row));
      FloatVector onOwner = u.fma(g5, g4).fma(u, g3).fma(u, g2).fma(u, g1).fma(u, g0);
      FloatVector v = overR2.mul(square);
      FloatVector onPartner = v.fma(g5, g4).fma(v, g3).fma(v, g2).fma(v, g1).fma(v, g0);
      FloatVector both =
          onOwner.fma(
              byOwner.mul(fromArray(FLOATS, partnerCubes, partner + row)),
              onPartner.mul(cube.mul(fromArray(FLOATS, byPartners, partner + row))));
      FloatVector overR6 = overR2.mul(overR2).mul(overR2);
      F32.cast(both.fma(overR6, fromArray(FLOATS, earlier, slot + row * COUNT)))
          .intoArray(forces, row * COUNT);
    }
  }
}
