package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;

/**
 * An array-of-structures-of-arrays layout for items with several fields. Each block holds one SIMD
 * vector of items, field by field. The last block is padded with zeros.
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

  /**
   * Returns the index of an item's first field. Each later field is one vector length further on.
   */
  static int at(int item, int fields) {
    return (item & -COUNT) * fields + (item & (COUNT - 1));
  }
}
