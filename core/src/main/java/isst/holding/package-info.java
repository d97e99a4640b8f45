/**
 * Holding walkers cold at the start that the user gave, and checking that the run has not left a
 * better basin there than it has found.
 */
@NullMarked
package isst.holding;

import org.jspecify.annotations.NullMarked;
