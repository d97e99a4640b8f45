/**
 * Self-tuning moves with a Metropolis test. {@link isst.sampler.metropolis.Metropolis} lists its
 * phases and checks, and {@link isst.sampler.metropolis.MetropolisStep} its moves.
 */
@NullMarked
package isst.sampler.metropolis;

import org.jspecify.annotations.NullMarked;
