/**
 * What to run. An {@link isst.experiment.Experiment} has a {@link isst.experiment.Sampler}, which
 * plans its phases. Each phase is made in passes, and each pass hands the next a {@link
 * isst.experiment.Tuning}.
 */
@NullMarked
package isst.experiment;

import org.jspecify.annotations.NullMarked;
