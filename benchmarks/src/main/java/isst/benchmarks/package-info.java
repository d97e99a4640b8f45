/** Measurements of speed. benchmarks/run starts them from the top of the checkout. */
@NullMarked
package isst.benchmarks;

import org.jspecify.annotations.NullMarked;
