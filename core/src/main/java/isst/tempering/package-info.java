/** How β is chosen at each step: ladders, the mixture S, ISST, its comparators, and learning. */
@NullMarked
package isst.tempering;

import org.jspecify.annotations.NullMarked;
