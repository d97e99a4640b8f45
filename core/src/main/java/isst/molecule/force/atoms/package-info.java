/**
 * The force field on a single walker, in single precision. A vector's lanes hold different atoms,
 * or different terms.
 *
 * <p>Nothing is summed across lanes, and every sum takes its terms in an order that the system
 * fixes. So the bits do not depend on the vector's width. The rules of {@link isst.simd} apply.
 */
@NullMarked
package isst.molecule.force.atoms;

import org.jspecify.annotations.NullMarked;
