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
 * Goes through the tiles of a {@link Ring}, and tells kernels which is the current one.
 *
 * <p>A kernel sums for its owners in registers. It cannot do so for the partners, which change lane
 * at each offset. So it leaves each pair's value in the {@link #sheet}, where a partner's values
 * fall in one column, and the columns are summed when the band is done.
 */
final class Tiles {
  /** Where y and z start in an array of points. As constants, they save kernels two registers. */
  static final int Y = 2 * Topology.MAX_ATOMS + 560;

  static final int Z = 2 * Y;

  final Ring ring;

  /** x round the ring, then y and z. They are from the middle atom, so rounding ignores drift. */
  final float[] position = newPoints();

  /** A row for each offset of the band, and a column for each partner. Other cells stay zero. */
  final float[] sheet;

  final int sheetWidth;

  /** The tile's first owner. */
  int owner;

  /** The band's first offset. */
  int offset;

  /** How many offsets the band has. */
  int offsets;

  /** Where the tile starts in a table of {@link Ring#places}. */
  int place;

  Tiles(Ring ring) {
    this.ring = ring;
    // An odd number of cache lines spreads a column over the cache's sets.
    sheetWidth = ((ring.owners() + ring.band() + COUNT + 15) / 16 | 1) * 16;
    sheet = new float[ring.band() * sheetWidth];
  }

  /** Returns zeros for the x, y and z of two turns of any ring. */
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
   * Returns a pass over all pairs, which runs some kernels on each tile and one after each band.
   */
  Runnable sweep(List<Runnable> onTile, Runnable afterBand) {
    Pipeline tile = new Pipeline(onTile.toArray(Runnable[]::new));
    Pipeline band = new Pipeline(afterBand);
    return () -> {
      // Far partners come first, or their small terms would be lost against the large sums.
      for (offset = ring.lastBand(); offset >= 1; offset -= ring.band()) {
        place = (offset - 1) * ring.owners();
        offsets = Math.min(ring.band(), ring.reach() + 1 - offset);
        for (owner = 0; owner < ring.atoms(); owner += COUNT) {
          tile.run();
          place += offsets * COUNT;
        }
        band.run();
      }
    };
  }

  /** Where the tile's first partner is, in an array that goes round the ring. */
  int partner() {
    return Ring.START + owner + offset;
  }

  /** The band's columns, of which the first is that of atom 0's first partner. */
  int columns() {
    return ring.atoms() + offsets - 1;
  }

  /** The first row with a pair in the vector of columns from this one. */
  int firstRow(int column) {
    return Math.max(0, column - ring.atoms() + 1);
  }

  /** The row after the last such. */
  int endRow(int column) {
    return Math.min(offsets, column + COUNT);
  }

  /** Adds each column of the sheet to its partner's sum. */
  void addColumns(float[] turns) {
    for (int column = 0; column < columns(); column += COUNT) {
      FloatVector sum = broadcast(FLOATS, 0f);
      for (int row = firstRow(column), end = endRow(column); row < end; row++) {
        sum = F32.cast(fromArray(FLOATS, sheet, row * sheetWidth + column)).add(sum);
      }
      int j = Ring.START + offset + column;
      F32.cast(fromArray(FLOATS, turns, j)).add(sum).intoArray(turns, j);
    }
  }
}
