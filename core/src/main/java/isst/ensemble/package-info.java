/** Walkers, the batch that holds some of them while they move, and the tally of what they see. */
@NullMarked
package isst.ensemble;

import org.jspecify.annotations.NullMarked;
