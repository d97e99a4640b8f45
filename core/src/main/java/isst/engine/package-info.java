/**
 * Runs experiments: the main loop, the batch loop, and the state between rounds. A backend chooses
 * how long each round is, and shares out the walkers. Neither choice changes a bit of the results.
 */
@NullMarked
package isst.engine;

import org.jspecify.annotations.NullMarked;
