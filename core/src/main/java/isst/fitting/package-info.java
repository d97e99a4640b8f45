/**
 * What the warm-up fits to walkers' draws: scales, wells and densities. It is all scalar code,
 * which a driver with no vector module can run.
 */
@NullMarked
package isst.fitting;

import org.jspecify.annotations.NullMarked;
