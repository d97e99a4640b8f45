package isst.molecule.format;

import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Which of a file's atoms are in the system.
 *
 * @param inFile how many the file has, solvent included
 * @param places where each of the system's atoms is among those, in rising order
 */
record KeptAtoms(long inFile, long[] places) {
  static KeptAtoms all(int atoms) {
    return new KeptAtoms(atoms, LongStream.range(0, atoms).toArray());
  }

  boolean has(long place) {
    return Arrays.binarySearch(places, place) >= 0;
  }

  /** Returns the index in the system of an atom that is kept. */
  int indexOf(long place) {
    return Arrays.binarySearch(places, place);
  }
}
