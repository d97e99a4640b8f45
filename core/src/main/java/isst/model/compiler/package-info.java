/**
 * Compiles a graph to loops over the rows of lane arrays.
 *
 * <p>{@code Vectoriser} turns nodes with the same operation into operations on arrays, and {@code
 * LoopVectoriser} does the same for sums that are not unrolled. {@code Fusion} fuses those
 * operations into kernels, {@code Assembler} allocates their memory, and {@code KernelWriter}
 * writes their bytecode. None of these reorders any arithmetic, so the results have exactly the
 * bits that the graph defines. A {@code Program} holds two such {@code Plan}s, a quick one and a
 * careful one. {@code isst.simd} is loaded only when a program runs.
 */
@NullMarked
package isst.model.compiler;

import org.jspecify.annotations.NullMarked;
