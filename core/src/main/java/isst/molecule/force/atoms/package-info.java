/**
 * The force field on a single walker, in single precision. A vector's lanes hold different atoms,
 * or different terms.
 *
 * <p>Nothing is summed across lanes, and every sum takes its terms in an order fixed by the
 * molecule, so the results do not depend on the vector's width. The rules of {@link isst.simd}
 * apply.
 */
@NullMarked
package isst.molecule.force.atoms;

import org.jspecify.annotations.NullMarked;
