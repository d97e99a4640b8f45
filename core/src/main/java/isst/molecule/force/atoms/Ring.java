package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;

import java.util.function.IntToDoubleFunction;

/**
 * An order in which vectors meet every pair of atoms once, with no gathers.
 *
 * <p>The atoms stand in a ring. Each is the <em>owner</em> of its pairs with the half of the ring
 * ahead of it, its <em>partners</em>. A vector of successive owners then has successive partners at
 * each offset. A ring needs an odd size for this, so it may end with a ghost whose parameters are
 * zero. Offsets are taken in <em>bands</em> that fit the cache, and a <em>tile</em> is one vector
 * of owners with one band.
 *
 * @param size the atoms, and any ghost
 * @param band the offsets in each band but the last
 */
record Ring(int atoms, int size, int band) {
  /** Arrays that go round the ring have their first atom here, as kernels read a little before. */
  static final int START = 16;

  private static final int WIDEST_BAND = 80;

  static Ring of(int atoms) {
    int reach = Math.max(1, atoms / 2);
    int bands = (reach + WIDEST_BAND - 1) / WIDEST_BAND;
    return new Ring(atoms, atoms | 1, (reach + bands - 1) / bands);
  }

  /** The largest offset. */
  int reach() {
    return size / 2;
  }

  /** The first offset of the last band. */
  int lastBand() {
    return reach() == 0 ? 0 : (reach() - 1) / band * band + 1;
  }

  /** The owners, padded to whole vectors. */
  int owners() {
    return Blocks.padded(atoms);
  }

  /** How many values a table needs, to hold one for each pair in the order of the tiles. */
  int places() {
    return owners() * reach();
  }

  /** Where the pair of atoms i and j is in such a table. */
  int place(int i, int j) {
    int owner = owns(i, j) ? i : j;
    int offset = Math.floorMod(i + j - 2 * owner, size);
    int skipped = (offset - 1) / band * band;
    int offsets = Math.min(band, reach() - skipped);
    return skipped * owners()
        + (owner & -COUNT) * offsets
        + (offset - 1 - skipped) * COUNT
        + (owner & (COUNT - 1));
  }

  boolean owns(int i, int j) {
    return Math.floorMod(j - i, size) <= reach();
  }

  /** Returns each owner's value, and zeros for the padding. */
  float[] forOwners(IntToDoubleFunction value) {
    float[] values = new float[owners()];
    for (int i = 0; i < atoms; i++) {
      values[i] = (float) value.applyAsDouble(i);
    }
    return values;
  }

  /** Returns the values as partners have them: twice round the ring, from {@link #START}. */
  float[] forPartners(IntToDoubleFunction value) {
    float[] values = newTurns();
    setTurns(forOwners(value), values);
    return values;
  }

  /** Returns zeros for two turns of the ring, and margins. */
  float[] newTurns() {
    return new float[2 * size + 3 * START];
  }

  void setTurns(float[] byAtom, float[] turns) {
    System.arraycopy(byAtom, 0, turns, START, atoms);
    System.arraycopy(byAtom, 0, turns, START + size, atoms);
  }

  /** An atom's sum over both turns. */
  float total(float[] turns, int atom) {
    return turns[START + atom] + turns[START + size + atom];
  }
}
