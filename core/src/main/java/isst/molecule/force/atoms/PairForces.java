package isst.molecule.force.atoms;

import static isst.molecule.force.atoms.Tiles.Y;
import static isst.molecule.force.atoms.Tiles.Z;
import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static isst.simd.Lanes.I32;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;

import isst.molecule.force.lanes.PairTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * The kernels for Lennard-Jones, Coulomb and listed 1–4 interactions, which also apply the
 * solvent's pair forces. Forces are passed as −(dV/dr)/r, the force over the distance. A pair
 * beyond its cut-off has its energy at the cut-off, and no force.
 */
final class PairForces {
  /** Added to r², in nm², so that excluded atoms may coincide. */
  static final float TINY = 1e-12f;

  /**
   * The number of sums per owner atom: three force components, the Coulomb energy, and 6 times the
   * Lennard-Jones energy.
   */
  private static final int SUMS = 5;

  /**
   * The length of a row of the parameter table. As a single constant, it lets C2 hoist the bounds
   * checks.
   */
  private static final int ROW = PairTable.WIDTH * COUNT;

  /** The solvent's −(dV/dr)/r for each pair of the current tile. */
  final float[] solventForces;

  private final Tiles tiles;
  private final boolean cut;
  private final float[] table;
  private final float[] ownerSums;

  /** The gradient on each atom from the pairs in which it is the partner. */
  private final float[] partnerSums = Tiles.newPoints();

  PairForces(PairParameters pairs, Tiles tiles) {
    this.tiles = tiles;
    table = pairs.nonbonded;
    solventForces = tiles.newScratch();
    cut = Double.isFinite(pairs.field.cutoff());
    ownerSums = Blocks.allocate(pairs.ring.atoms(), SUMS);
  }

  /**
   * Returns the sweep over all pairs. The kernels in {@code others} run first on each tile, to fill
   * {@link #solventForces}.
   */
  Runnable sweep(List<Runnable> others) {
    List<Runnable> onTile = new ArrayList<>(others);
    onTile.add(cut ? this::sumOwnersWithinCutoff : this::sumOwners);
    return tiles.sweep(onTile, this::sumPartners);
  }

  /**
   * Writes the accumulated gradient to {@code gradient}, clears the sums, and returns the energy.
   */
  double takeSums(double[] gradient) {
    Ring ring = tiles.ring;
    double energy = 0;
    for (int i = 0; i < ring.atoms(); i++) {
      int at = Blocks.at(i, SUMS);
      gradient[3 * i] = ring.total(partnerSums, i) - ownerSums[at];
      gradient[3 * i + 1] = ring.total(partnerSums, i + Y) - ownerSums[at + COUNT];
      gradient[3 * i + 2] = ring.total(partnerSums, i + Z) - ownerSums[at + 2 * COUNT];
      energy += ownerSums[at + 3 * COUNT] + ownerSums[at + 4 * COUNT] * (1.0 / 6);
    }
    Arrays.fill(ownerSums, 0);
    for (int first = Ring.START; first < partnerSums.length; first += Y) {
      Arrays.fill(partnerSums, first, first + ring.size() + ring.atoms(), 0);
    }
    return energy;
  }

  private void sumOwners() {
    float[] position = tiles.position;
    float[] buffer = tiles.buffer;
    int i = Ring.START + tiles.owner;
    int partner = tiles.partner();
    int first = tiles.slot * PairTable.WIDTH;
    int cell = tiles.owner;
    int nextCell = tiles.bufferWidth + 1;
    int sums = tiles.owner * SUMS;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector forceX = fromArray(FLOATS, ownerSums, sums);
    FloatVector forceY = fromArray(FLOATS, ownerSums, sums + COUNT);
    FloatVector forceZ = fromArray(FLOATS, ownerSums, sums + 2 * COUNT);
    FloatVector coulombSum = fromArray(FLOATS, ownerSums, sums + 3 * COUNT);
    FloatVector sixfoldLennardJones = fromArray(FLOATS, ownerSums, sums + 4 * COUNT);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      int at = first + row * ROW;
      FloatVector dx = ix.sub(fromArray(FLOATS, position, partner + row));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, partner + row + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, partner + row + Z));
      FloatVector r2 = dx.fma(dx, dy.fma(dy, dz.fma(dz, broadcast(FLOATS, TINY))));
      FloatVector overR2 = F32.cast(broadcast(FLOATS, 1f)).div(r2);
      FloatVector overR6 = overR2.mul(overR2).mul(overR2);
      FloatVector coulomb = r2.sqrt().mul(overR2.mul(fromArray(FLOATS, table, at)));
      FloatVector c12 = F32.cast(fromArray(FLOATS, table, at + COUNT));
      // C2's inlining budget may run out here, so cast the results too, or they could be boxed.
      FloatVector well = F32.cast(c12.fma(overR6, fromArray(FLOATS, table, at + 2 * COUNT)));
      coulombSum = F32.cast(F32.cast(coulomb).add(coulombSum));
      sixfoldLennardJones = F32.cast(well.fma(overR6, sixfoldLennardJones));
      FloatVector steepness = F32.cast(F32.cast(c12.fma(overR6, well)).fma(overR6, coulomb));
      FloatVector fOverR =
          F32.cast(steepness.fma(overR2, fromArray(FLOATS, solventForces, row * COUNT)));
      fOverR.intoArray(buffer, cell);
      cell += nextCell;
      forceX = F32.cast(dx.fma(fOverR, forceX));
      forceY = F32.cast(dy.fma(fOverR, forceY));
      forceZ = F32.cast(dz.fma(fOverR, forceZ));
    }
    F32.cast(forceX).intoArray(ownerSums, sums);
    F32.cast(forceY).intoArray(ownerSums, sums + COUNT);
    F32.cast(forceZ).intoArray(ownerSums, sums + 2 * COUNT);
    F32.cast(coulombSum).intoArray(ownerSums, sums + 3 * COUNT);
    F32.cast(sixfoldLennardJones).intoArray(ownerSums, sums + 4 * COUNT);
  }

  /** Like {@link #sumOwners}, but applies each pair's cut-off, which takes about 25% longer. */
  private void sumOwnersWithinCutoff() {
    float[] position = tiles.position;
    float[] buffer = tiles.buffer;
    int i = Ring.START + tiles.owner;
    int partner = tiles.partner();
    int first = tiles.slot * PairTable.WIDTH;
    int cell = tiles.owner;
    int nextCell = tiles.bufferWidth + 1;
    int sums = tiles.owner * SUMS;
    FloatVector ix = F32.cast(fromArray(FLOATS, position, i));
    FloatVector iy = F32.cast(fromArray(FLOATS, position, i + Y));
    FloatVector iz = F32.cast(fromArray(FLOATS, position, i + Z));
    FloatVector forceX = fromArray(FLOATS, ownerSums, sums);
    FloatVector forceY = fromArray(FLOATS, ownerSums, sums + COUNT);
    FloatVector forceZ = fromArray(FLOATS, ownerSums, sums + 2 * COUNT);
    FloatVector coulombSum = fromArray(FLOATS, ownerSums, sums + 3 * COUNT);
    FloatVector sixfoldLennardJones = fromArray(FLOATS, ownerSums, sums + 4 * COUNT);
    for (int row = 0, rows = tiles.offsets; row < rows; row++) {
      int at = first + row * ROW;
      FloatVector dx = ix.sub(fromArray(FLOATS, position, partner + row));
      FloatVector dy = iy.sub(fromArray(FLOATS, position, partner + row + Y));
      FloatVector dz = iz.sub(fromArray(FLOATS, position, partner + row + Z));
      FloatVector r2 = dx.fma(dx, dy.fma(dy, dz.fma(dz, broadcast(FLOATS, TINY))));
      // Apply the cut-off with integer operations, which are cheaper: positive floats sort like
      // their bit patterns.
      IntVector bits = I32.cast(r2.reinterpretAsInts());
      IntVector cutoff2 = F32.cast(fromArray(FLOATS, table, at + 3 * COUNT)).reinterpretAsInts();
      IntVector inside = bits.sub(cutoff2).lanewise(ASHR, 31);
      r2 = F32.cast(bits.min(cutoff2).reinterpretAsFloats());
      FloatVector overR2 = F32.cast(broadcast(FLOATS, 1f)).div(r2);
      FloatVector overR2Inside = inside.and(overR2.reinterpretAsInts()).reinterpretAsFloats();
      FloatVector overR6 = overR2.mul(overR2).mul(overR2);
      FloatVector coulomb = r2.sqrt().mul(overR2.mul(fromArray(FLOATS, table, at)));
      FloatVector c12 = F32.cast(fromArray(FLOATS, table, at + COUNT));
      // C2's inlining budget may run out here, so cast the results too, or they could be boxed.
      FloatVector well = F32.cast(c12.fma(overR6, fromArray(FLOATS, table, at + 2 * COUNT)));
      coulombSum = F32.cast(F32.cast(coulomb).add(coulombSum));
      sixfoldLennardJones = F32.cast(well.fma(overR6, sixfoldLennardJones));
      FloatVector steepness = F32.cast(F32.cast(c12.fma(overR6, well)).fma(overR6, coulomb));
      FloatVector fOverR =
          F32.cast(steepness.fma(overR2Inside, fromArray(FLOATS, solventForces, row * COUNT)));
      fOverR.intoArray(buffer, cell);
      cell += nextCell;
      forceX = F32.cast(dx.fma(fOverR, forceX));
      forceY = F32.cast(dy.fma(fOverR, forceY));
      forceZ = F32.cast(dz.fma(fOverR, forceZ));
    }
    F32.cast(forceX).intoArray(ownerSums, sums);
    F32.cast(forceY).intoArray(ownerSums, sums + COUNT);
    F32.cast(forceZ).intoArray(ownerSums, sums + 2 * COUNT);
    F32.cast(coulombSum).intoArray(ownerSums, sums + 3 * COUNT);
    F32.cast(sixfoldLennardJones).intoArray(ownerSums, sums + 4 * COUNT);
  }

  private void sumPartners() {
    float[] position = tiles.position;
    float[] buffer = tiles.buffer;
    int width = tiles.bufferWidth;
    for (int column = 0; column < tiles.columns(); column += COUNT) {
      int j = Ring.START + tiles.offset + column;
      FloatVector jx = fromArray(FLOATS, position, j);
      FloatVector jy = fromArray(FLOATS, position, j + Y);
      FloatVector jz = fromArray(FLOATS, position, j + Z);
      FloatVector sumX = fromArray(FLOATS, partnerSums, j);
      FloatVector sumY = fromArray(FLOATS, partnerSums, j + Y);
      FloatVector sumZ = fromArray(FLOATS, partnerSums, j + Z);
      for (int row = tiles.firstRow(column), end = tiles.endRow(column); row < end; row++) {
        int i = Ring.START + column - row;
        FloatVector fOverR = fromArray(FLOATS, buffer, row * width + column);
        sumX = F32.cast(fromArray(FLOATS, position, i)).sub(jx).fma(fOverR, sumX);
        sumY = F32.cast(fromArray(FLOATS, position, i + Y)).sub(jy).fma(fOverR, sumY);
        sumZ = F32.cast(fromArray(FLOATS, position, i + Z)).sub(jz).fma(fOverR, sumZ);
      }
      F32.cast(sumX).intoArray(partnerSums, j);
      F32.cast(sumY).intoArray(partnerSums, j + Y);
      F32.cast(sumZ).intoArray(partnerSums, j + Z);
    }
  }
}
