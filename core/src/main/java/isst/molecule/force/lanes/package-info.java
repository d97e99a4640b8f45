/**
 * The force field on a batch of walkers, in single precision.
 *
 * <p>Each kernel is one loop, written out in full: a helper that took or returned a vector would
 * risk boxing it. A point is three rows, so its x, y and z are at offsets 0, {@code Y} and {@code
 * Z}.
 */
@NullMarked
package isst.molecule.force.lanes;

import org.jspecify.annotations.NullMarked;
