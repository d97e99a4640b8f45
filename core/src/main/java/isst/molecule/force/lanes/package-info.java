/**
 * The force field on a batch of walkers, in single precision.
 *
 * <p>Each kernel is one loop, written out in full: a helper that took or returned a vector would
 * risk boxing it. So would more than about fifty vector operations in one method, on JDK 17, which
 * is why some terms take several stages. See {@link isst.simd.Points} for the layout of a point.
 */
@NullMarked
package isst.molecule.force.lanes;

import org.jspecify.annotations.NullMarked;
