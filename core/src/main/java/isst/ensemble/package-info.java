/**
 * An experiment as a sequence of rounds: which stage comes next, how a batch of walkers advances
 * through a round, and what it adds to the tally. Whoever runs the rounds chooses their lengths and
 * shares out the walkers; neither choice changes a bit of the results.
 */
@NullMarked
package isst.ensemble;

import org.jspecify.annotations.NullMarked;
