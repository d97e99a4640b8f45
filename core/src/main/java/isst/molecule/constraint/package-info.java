/** Distance constraints between atoms, and the solvers that enforce them. */
@NullMarked
package isst.molecule.constraint;

import org.jspecify.annotations.NullMarked;
