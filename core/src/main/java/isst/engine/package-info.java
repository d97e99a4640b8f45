/**
 * Runs experiments: the main loop, the batch loop, and the state between rounds. A backend chooses
 * the rounds' lengths and shares out the walkers; neither choice changes a bit of the results.
 */
@NullMarked
package isst.engine;

import org.jspecify.annotations.NullMarked;
