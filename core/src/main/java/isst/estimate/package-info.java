/** Sums over samples that merge in any order, and the estimates and errors that come from them. */
@NullMarked
package isst.estimate;

import org.jspecify.annotations.NullMarked;
