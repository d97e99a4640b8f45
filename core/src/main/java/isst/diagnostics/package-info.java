/** Why a run's numbers may be wrong, as values: the causes, their cures, and their wording. */
@NullMarked
package isst.diagnostics;

import org.jspecify.annotations.NullMarked;
