/**
 * Kernels on arrays of lanes, one walker per lane.
 *
 * <p>JDK 17 boxes a vector whose exact class it does not know, and guesses classes from profiles
 * that earlier work can spoil. So a vector that is loaded, broadcast, reinterpreted, converted or
 * carried round a loop is cast, as by {@code Lanes.F64.cast}, before a method is called on it.
 * Kernels take arrays, never vectors, and stay under about 45 operations, or else cast their last
 * results too. They use only operations whose bits IEEE 754 fixes. docs/architecture.md gives the
 * reasons.
 */
@NullMarked
package isst.simd;

import org.jspecify.annotations.NullMarked;
