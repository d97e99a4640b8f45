/**
 * The phases of a run, one to a file. {@link isst.phase.Plan} puts them in order, and each hands
 * the next a {@link isst.phase.Tuning}.
 */
@NullMarked
package isst.phase;

import org.jspecify.annotations.NullMarked;
