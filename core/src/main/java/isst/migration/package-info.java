/** Reads a run's state as any release has stored it. */
@NullMarked
package isst.migration;

import org.jspecify.annotations.NullMarked;
