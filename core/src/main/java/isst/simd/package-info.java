/**
 * Kernels on arrays of lanes, one walker per lane.
 *
 * <p>Three rules keep them fast and reproducible. They take arrays, never vectors, because a vector
 * that crosses a call that the JIT did not inline is boxed. They carry vectors through one loop at
 * most, for the same reason on JDK 17. And they use only add, multiply, fma, divide, sqrt and bit
 * operations, whose results IEEE 754 fixes, so that the bits do not depend on the JDK or the width.
 */
@NullMarked
package isst.simd;

import org.jspecify.annotations.NullMarked;
