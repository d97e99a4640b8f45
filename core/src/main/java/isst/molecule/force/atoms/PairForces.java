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
 * Lennard-Jones, Coulomb and listed pairs; and the forces of whatever else pushes on a pair. A
 * pair's <em>push</em> is −(dV/dr)/r. One beyond its cut-off counts as if it were at the cut-off,
 * with no force.
 */
final class PairForces {
  /** Added to r², in nm², so that excluded atoms may coincide. */
  static final float TINY = 1e-12f;

  /** The force on an owner, its Coulomb energy, and 6 × its Lennard-Jones. */
  private static final int SUMS = 5;

  /** A row of the table of parameters. As one constant, it lets C2 hoist the checks of bounds. */
  private static final int ROW = PairTable.WIDTH * COUNT;

  /** The solvent's pushes on the current tile. */
  final float[] otherPushes;

  private final Tiles tiles;
  private final boolean cut;
  private final float[] table;
  private final float[] ownerSums;

  /** The gradient on each atom as a partner. */
  private final float[] partnerSums = Tiles.newPoints();

  PairForces(PairParameters pairs, Tiles tiles) {
    this.tiles = tiles;
    table = pairs.nonbonded;
    otherPushes = tiles.newScratch();
    cut = Double.isFinite(pairs.field.cutoff());
    ownerSums = Blocks.allocate(pairs.ring.atoms(), SUMS);
  }

  /** Returns the pass over the pairs, given the kernels that find each tile's other pushes. */
  Runnable sweep(List<Runnable> others) {
    List<Runnable> onTile = new ArrayList<>(others);
    onTile.add(cut ? this::pushOwnersWithinCutoff : this::pushOwners);
    return tiles.sweep(onTile, this::pushPartners);
  }

  /** Overwrites a gradient with the sums, clears them, and returns the energy. */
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

  private void pushOwners() {
    float[] position = tiles.position;
    float[] sheet = tiles.sheet;
    int i = Ring.START + tiles.owner;
    int partner = tiles.partner();
    int first = tiles.place * PairTable.WIDTH;
    int cell = tiles.owner;
    int nextCell = tiles.sheetWidth + 1;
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
      // The inlining budget can run out from here on, so results are cast too.
      FloatVector well = F32.cast(c12.fma(overR6, fromArray(FLOATS, table, at + 2 * COUNT)));
      coulombSum = F32.cast(F32.cast(coulomb).add(coulombSum));
      sixfoldLennardJones = F32.cast(well.fma(overR6, sixfoldLennardJones));
      FloatVector steepness = F32.cast(F32.cast(c12.fma(overR6, well)).fma(overR6, coulomb));
      FloatVector push =
          F32.cast(steepness.fma(overR2, fromArray(FLOATS, otherPushes, row * COUNT)));
      push.intoArray(sheet, cell);
      cell += nextCell;
      forceX = F32.cast(dx.fma(push, forceX));
      forceY = F32.cast(dy.fma(push, forceY));
      forceZ = F32.cast(dz.fma(push, forceZ));
    }
    F32.cast(forceX).intoArray(ownerSums, sums);
    F32.cast(forceY).intoArray(ownerSums, sums + COUNT);
    F32.cast(forceZ).intoArray(ownerSums, sums + 2 * COUNT);
    F32.cast(coulombSum).intoArray(ownerSums, sums + 3 * COUNT);
    F32.cast(sixfoldLennardJones).intoArray(ownerSums, sums + 4 * COUNT);
  }

  /** The same with each pair's cut-off, which takes a quarter longer. */
  private void pushOwnersWithinCutoff() {
    float[] position = tiles.position;
    float[] sheet = tiles.sheet;
    int i = Ring.START + tiles.owner;
    int partner = tiles.partner();
    int first = tiles.place * PairTable.WIDTH;
    int cell = tiles.owner;
    int nextCell = tiles.sheetWidth + 1;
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
      // Positive floats are in the order of their bits, and integers compare in fewer instructions.
      IntVector bits = I32.cast(r2.reinterpretAsInts());
      IntVector cutoff2 = F32.cast(fromArray(FLOATS, table, at + 3 * COUNT)).reinterpretAsInts();
      IntVector inside = bits.sub(cutoff2).lanewise(ASHR, 31);
      r2 = F32.cast(bits.min(cutoff2).reinterpretAsFloats());
      FloatVector overR2 = F32.cast(broadcast(FLOATS, 1f)).div(r2);
      FloatVector overR2Inside = inside.and(overR2.reinterpretAsInts()).reinterpretAsFloats();
      FloatVector overR6 = overR2.mul(overR2).mul(overR2);
      FloatVector coulomb = r2.sqrt().mul(overR2.mul(fromArray(FLOATS, table, at)));
      FloatVector c12 = F32.cast(fromArray(FLOATS, table, at + COUNT));
      // The inlining budget can run out from here on, so results are cast too.
      FloatVector well = F32.cast(c12.fma(overR6, fromArray(FLOATS, table, at + 2 * COUNT)));
      coulombSum = F32.cast(F32.cast(coulomb).add(coulombSum));
      sixfoldLennardJones = F32.cast(well.fma(overR6, sixfoldLennardJones));
      FloatVector steepness = F32.cast(F32.cast(c12.fma(overR6, well)).fma(overR6, coulomb));
      FloatVector push =
          F32.cast(steepness.fma(overR2Inside, fromArray(FLOATS, otherPushes, row * COUNT)));
      push.intoArray(sheet, cell);
      cell += nextCell;
      forceX = F32.cast(dx.fma(push, forceX));
      forceY = F32.cast(dy.fma(push, forceY));
      forceZ = F32.cast(dz.fma(push, forceZ));
    }
    F32.cast(forceX).intoArray(ownerSums, sums);
    F32.cast(forceY).intoArray(ownerSums, sums + COUNT);
    F32.cast(forceZ).intoArray(ownerSums, sums + 2 * COUNT);
    F32.cast(coulombSum).intoArray(ownerSums, sums + 3 * COUNT);
    F32.cast(sixfoldLennardJones).intoArray(ownerSums, sums + 4 * COUNT);
  }

  private void pushPartners() {
    float[] position = tiles.position;
    float[] sheet = tiles.sheet;
    int width = tiles.sheetWidth;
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
        FloatVector push = fromArray(FLOATS, sheet, row * width + column);
        sumX = F32.cast(fromArray(FLOATS, position, i)).sub(jx).fma(push, sumX);
        sumY = F32.cast(fromArray(FLOATS, position, i + Y)).sub(jy).fma(push, sumY);
        sumZ = F32.cast(fromArray(FLOATS, position, i + Z)).sub(jz).fma(push, sumZ);
      }
      F32.cast(sumX).intoArray(partnerSums, j);
      F32.cast(sumY).intoArray(partnerSums, j + Y);
      F32.cast(sumZ).intoArray(partnerSums, j + Z);
    }
  }
}
