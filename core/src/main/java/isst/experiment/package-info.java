/** What to run: an experiment, its settings, and the one builder that checks and completes them. */
@NullMarked
package isst.experiment;

import org.jspecify.annotations.NullMarked;
