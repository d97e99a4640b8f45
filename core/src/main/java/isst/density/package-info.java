/**
 * The density that walkers sample: a sum of terms, each with its weights. {@link
 * isst.density.SampledDensity} is that sum as a value, and {@link isst.density.BatchDensity}
 * evaluates it.
 */
@NullMarked
package isst.density;

import org.jspecify.annotations.NullMarked;
