package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;

/**
 * The layout of a list of items with several fields each: a vector of each field for the first
 * items, then the same for the next. The last block is padded with zeros.
 */
final class Blocks {
  private Blocks() {}

  /** Rounds a count of items up to whole vectors. */
  static int padded(int items) {
    return (items + COUNT - 1) / COUNT * COUNT;
  }

  static float[] allocate(int items, int fields) {
    return new float[padded(items) * fields];
  }

  /** Where an item's first field is. Each later one is a vector's length further on. */
  static int at(int item, int fields) {
    return (item & -COUNT) * fields + (item & (COUNT - 1));
  }
}
