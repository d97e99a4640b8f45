/** What a run has found: its tables, and its reasons for doubt. */
@NullMarked
package isst.results;

import org.jspecify.annotations.NullMarked;
