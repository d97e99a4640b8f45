/** The checks that do not depend on the sampler, and those that each sampler applies in its way. */
@NullMarked
package isst.checks;

import org.jspecify.annotations.NullMarked;
