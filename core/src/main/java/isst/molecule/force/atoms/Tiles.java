package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;
import static isst.simd.Lanes.F32;
import static isst.simd.Lanes.FLOATS;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import isst.molecule.Topology;
import isst.simd.Pipeline;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/**
 * Iterates over the tiles of a {@link Ring}, and exposes the current tile to the kernels.
 *
 * <p>A kernel accumulates its owner atoms' sums in registers. It cannot do so for the partner
 * atoms, which change lane at each offset. It therefore stores each pair's value in the {@link
 * #buffer}, where each partner's values fall in one column, and the columns are summed after each
 * band.
 */
final class Tiles {
  /**
   * The offsets of y and z in an array of coordinates. Making them constants saves the kernels two
   * registers.
   */
  static final int Y = 2 * Topology.MAX_ATOMS + 560;

  static final int Z = 2 * Y;

  final Ring ring;

  /**
   * All x coordinates twice round the ring, then y, then z. They are relative to the middle atom,
   * so that drift of the molecule costs no precision.
   */
  final float[] position = newPoints();

  /**
   * The pair values of the current band, with a row for each offset and a column for each partner
   * atom. Cells with no pair stay zero.
   */
  final float[] buffer;

  final int bufferWidth;

  /** The index of the current tile's first owner atom. */
  int owner;

  /** The first ring offset of the current band. */
  int offset;

  /** The number of ring offsets in the current band. */
  int offsets;

  /** The index of the current tile's first pair in a table of length {@link Ring#slots}. */
  int slot;

  Tiles(Ring ring) {
    this.ring = ring;
    // An odd number of cache lines spreads a column over the cache's sets.
    bufferWidth = ((ring.owners() + ring.band() + COUNT + 15) / 16 | 1) * 16;
    buffer = new float[ring.band() * bufferWidth];
  }

  /** Returns a zeroed array for x, y and z, large enough to hold the largest ring twice. */
  static float[] newPoints() {
    return new float[3 * Y];
  }

  /** Returns scratch space with a vector for each offset of a tile. */
  float[] newScratch() {
    return new float[ring.band() * COUNT];
  }

  void load(double[] q) {
    int middle = ring.atoms() / 2 * 3;
    double x = q[middle];
    double y = q[middle + 1];
    double z = q[middle + 2];
    for (int i = 0; i < ring.atoms(); i++) {
      position[Ring.START + i] = (float) (q[3 * i] - x);
      position[Ring.START + Y + i] = (float) (q[3 * i + 1] - y);
      position[Ring.START + Z + i] = (float) (q[3 * i + 2] - z);
    }
    for (int first = Ring.START; first < position.length; first += Y) {
      System.arraycopy(position, first, position, first + ring.size(), ring.atoms());
    }
  }

  /**
   * Returns a sweep over all pairs, which runs {@code onTile} for each tile and {@code afterBand}
   * after each band.
   */
  Runnable sweep(List<Runnable> onTile, Runnable afterBand) {
    Pipeline tile = new Pipeline(onTile);
    Pipeline band = new Pipeline(afterBand);
    return () -> {
      // Add the largest offsets first, or their small terms would be lost to rounding.
      for (offset = ring.lastBand(); offset >= 1; offset -= ring.band()) {
        slot = (offset - 1) * ring.owners();
        offsets = Math.min(ring.band(), ring.reach() + 1 - offset);
        for (owner = 0; owner < ring.atoms(); owner += COUNT) {
          tile.run();
          slot += offsets * COUNT;
        }
        band.run();
      }
    };
  }

  /** Returns the index of the current tile's first partner atom in a doubled array. */
  int partner() {
    return Ring.START + owner + offset;
  }

  /**
   * Returns the number of buffer columns in the current band. Column 0 belongs to atom 0's first
   * partner.
   */
  int columns() {
    return ring.atoms() + offsets - 1;
  }

  /**
   * Returns the first buffer row that has a pair in the vector of columns starting at {@code
   * column}.
   */
  int firstRow(int column) {
    return Math.max(0, column - ring.atoms() + 1);
  }

  /**
   * Returns one past the last buffer row that has a pair in the vector of columns starting at
   * {@code column}.
   */
  int endRow(int column) {
    return Math.min(offsets, column + COUNT);
  }

  /** Adds each column of the buffer to its partner atom's entry in a doubled array. */
  void addColumns(float[] doubled) {
    for (int column = 0; column < columns(); column += COUNT) {
      FloatVector sum = broadcast(FLOATS, 0f);
      for (int row = firstRow(column), end = endRow(column); row < end; row++) {
        sum = F32.cast(fromArray(FLOATS, buffer, row * bufferWidth + column)).add(sum);
      }
      int j = Ring.START + offset + column;
      F32.cast(fromArray(FLOATS, doubled, j)).add(sum).intoArray(doubled, j);
    }
  }
}
