/**
 * Langevin dynamics by the BAOAB scheme, with a fixed time step and no Metropolis test. {@link
 * isst.sampler.langevin.Langevin} lists its phases and checks.
 */
@NullMarked
package isst.sampler.langevin;

import org.jspecify.annotations.NullMarked;
