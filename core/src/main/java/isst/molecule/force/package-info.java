/**
 * The scalar reference form of the force field: one position at a time, in double precision. It
 * serves {@code isst energy} and the minimiser, and the vector kernels in the subpackages are
 * tested against it.
 */
@NullMarked
package isst.molecule.force;

import org.jspecify.annotations.NullMarked;
