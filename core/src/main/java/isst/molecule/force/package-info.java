/**
 * The force field in its plain form: one position at a time, in double precision. It serves {@code
 * isst energy} and the minimiser, and is the oracle for the kernels in the subpackage.
 */
@NullMarked
package isst.molecule.force;

import org.jspecify.annotations.NullMarked;
