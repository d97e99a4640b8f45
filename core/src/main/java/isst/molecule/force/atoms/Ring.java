package isst.molecule.force.atoms;

import static isst.simd.Lanes.COUNT;

import java.util.function.IntToDoubleFunction;

/**
 * An ordering of all atom pairs that SIMD kernels can traverse with contiguous loads and no
 * gathers.
 *
 * <p>The atoms are arranged in a ring. Each atom is the <em>owner</em> (the i atom) of its pairs
 * with the half of the ring ahead of it, which are its <em>partners</em> (the j atoms). At each
 * offset round the ring, a vector of consecutive owners then has consecutive partners. This needs
 * an odd size, so the ring may end with a dummy atom whose parameters are zero. Offsets are
 * processed in <em>bands</em> that fit the cache, and a <em>tile</em> is one vector of owners with
 * one band.
 *
 * @param size the number of atoms, including any dummy atom
 * @param band the number of offsets in each band but the last
 */
record Ring(int atoms, int size, int band) {
  /**
   * The index of atom 0 in an array of partner values. Kernels read a little before it, so they
   * need this margin.
   */
  static final int START = 16;

  private static final int MAX_BAND = 80;

  static Ring of(int atoms) {
    int reach = Math.max(1, atoms / 2);
    int bands = (reach + MAX_BAND - 1) / MAX_BAND;
    return new Ring(atoms, atoms | 1, (reach + bands - 1) / bands);
  }

  /** Returns the largest offset from an owner atom to a partner. */
  int reach() {
    return size / 2;
  }

  /** The first offset of the last band. */
  int lastBand() {
    return reach() == 0 ? 0 : (reach() - 1) / band * band + 1;
  }

  /** Returns the number of atoms, rounded up to whole vectors. */
  int owners() {
    return Blocks.padded(atoms);
  }

  /** Returns the length of a table that has one value per pair, in tile order. */
  int slots() {
    return owners() * reach();
  }

  /** Returns the index of the pair of atoms i and j in a table that is in tile order. */
  int slot(int i, int j) {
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

  /**
   * Returns each atom's value in a {@link #newDoubled doubled array}, as kernels read it for
   * partner atoms.
   */
  float[] forPartners(IntToDoubleFunction value) {
    float[] values = newDoubled();
    setDoubled(forOwners(value), values);
    return values;
  }

  /**
   * Returns a zeroed array that holds the ring twice, with margins, so that partner indices never
   * need to wrap.
   */
  float[] newDoubled() {
    return new float[2 * size + 3 * START];
  }

  void setDoubled(float[] byAtom, float[] doubled) {
    System.arraycopy(byAtom, 0, doubled, START, atoms);
    System.arraycopy(byAtom, 0, doubled, START + size, atoms);
  }

  /** Returns the sum of an atom's two entries in a doubled array. */
  float total(float[] doubled, int atom) {
    return doubled[START + atom] + doubled[START + size + atom];
  }
}
