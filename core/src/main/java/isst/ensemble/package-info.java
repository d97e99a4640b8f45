/** Walkers, how a batch of them moves, and the tally of what they see. */
@NullMarked
package isst.ensemble;

import org.jspecify.annotations.NullMarked;
