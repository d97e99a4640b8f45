/** What a run has found, as typed values and as the tables that are made from them. */
@NullMarked
package isst.results;

import org.jspecify.annotations.NullMarked;
