/**
 * SIMD kernels on lane arrays, with one walker per lane. {@link isst.simd.Lanes} gives the layout.
 *
 * <h2>Why kernels need care</h2>
 *
 * <p>JDK 17's optimising compiler, C2, keeps a vector in a register only if it knows the vector's
 * exact class. Otherwise it boxes the vector, and the kernel is several times slower for the rest
 * of the JVM's life.
 *
 * <p>Where the code does not state the class, C2 guesses it from type profiles inside the Vector
 * API, which all callers in the JVM share. Earlier work can pollute these profiles, by using
 * vectors of other widths or just by using new kinds of operator one after another. Each such
 * change deoptimises the API's methods. C2 adds up the deoptimisations over every copy of a method
 * that it inlines, and stops trusting its guesses when the total reaches 100.
 *
 * <h2>Rules for writing a kernel</h2>
 *
 * <ul>
 *   <li>Cast a vector to its exact class before calling a method on it, as in {@code
 *       F64.cast(fromArray(…)).mul(y)}. Cast the result of a load, a broadcast, a reinterpretation
 *       or a conversion. Cast any variable that a loop assigns, both in the loop and after it. A
 *       method's arguments and the results of arithmetic need no cast.
 *   <li>Pass arrays, never vectors, even to a small helper, because C2 may not inline the helper.
 *   <li>Keep a method under about 45 vector operations. Near 50, C2's inlining budget runs out, and
 *       it no longer knows the class of a result. A kernel that must be longer should do its
 *       reinterpretations early, and cast the vectors that it stores or carries to the next
 *       iteration near its end.
 *   <li>Call kernels through a {@link isst.simd.Pipeline}, so that no method inlines several.
 *   <li>Add each new kernel to the test class {@code EveryKernel}. {@code JitHistoryTest} pollutes
 *       the profiles in a child JVM, and checks that none of the listed kernels allocates.
 *   <li>Use only add, multiply, fma, divide, square root and bit operations, whose results IEEE 754
 *       fixes, and use {@link StrictMath} in scalar code. The JDK's own vector exp and log give
 *       different bits once the JIT has compiled them.
 *   <li>Use this package only in code that moves walkers. A Spark 3.5 driver has no vector module.
 * </ul>
 *
 * <p>The larger kernels are still boxed in one case: when other code in the same JVM uses the
 * Vector API heavily at several widths, one after another. This costs speed, but changes no result.
 */
@NullMarked
package isst.simd;

import org.jspecify.annotations.NullMarked;
