/**
 * Compiles a graph to loops over rows of lanes.
 *
 * <p>{@code Vectoriser} gathers nodes that do the same into operations on arrays, and {@code
 * LoopVectoriser} does so for sums that stay loops. {@code Fusion} joins those operations into
 * kernels, {@code Assembler} gives them memory, and {@code KernelWriter} writes their bytecode.
 * None of them changes the order of any arithmetic, so the bits are those that the graph defines.
 * Only running a program touches {@code isst.simd}.
 */
@NullMarked
package isst.model.compiler;

import org.jspecify.annotations.NullMarked;
