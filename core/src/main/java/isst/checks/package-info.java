/**
 * The checks that do not depend on the sampler, and those that each sampler applies with its own
 * limits.
 */
@NullMarked
package isst.checks;

import org.jspecify.annotations.NullMarked;
