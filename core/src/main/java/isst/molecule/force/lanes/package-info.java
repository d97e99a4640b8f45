/**
 * The force field vectorised across walkers, with one walker per lane, in single precision.
 *
 * <p>Each kernel is one loop, written out in full: a helper that took or returned a vector would
 * risk boxing it. On JDK 17, more than about fifty vector operations in one method carry the same
 * risk, so some terms are split into several stages. See {@link isst.simd.Points} for the layout of
 * a point.
 */
@NullMarked
package isst.molecule.force.lanes;

import org.jspecify.annotations.NullMarked;
