/** Langevin dynamics on a batch of walkers, and each walker's random stream. */
@NullMarked
package isst.dynamics;

import org.jspecify.annotations.NullMarked;
