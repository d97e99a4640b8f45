/**
 * Learning and checking windows along observables. Their term of the sampled density is {@link
 * isst.density.WindowTerm}.
 */
@NullMarked
package isst.windows;

import org.jspecify.annotations.NullMarked;
