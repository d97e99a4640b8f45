package isst.molecule.format;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Which of a file's atoms are in the system.
 *
 * @param inFile the number of atoms in the file, solvent included
 * @param indices the index in the file of each kept atom, in ascending order
 */
record KeptAtoms(long inFile, long[] indices) {
  static KeptAtoms all(int atoms) {
    return new KeptAtoms(atoms, LongStream.range(0, atoms).toArray());
  }

  boolean has(long index) {
    return Arrays.binarySearch(indices, index) >= 0;
  }

  /** Returns the index in the system of an atom that is kept. */
  int indexOf(long index) {
    return Arrays.binarySearch(indices, index);
  }
}
