/** Why a run's numbers may be wrong: the checks, what they find, and how that is worded. */
@NullMarked
package isst.diagnostics;

import org.jspecify.annotations.NullMarked;
