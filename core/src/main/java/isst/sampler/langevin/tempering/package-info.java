/** How the β that scales the force is chosen at each step: by ISST, or by a comparison method. */
@NullMarked
package isst.sampler.langevin.tempering;

import org.jspecify.annotations.NullMarked;
