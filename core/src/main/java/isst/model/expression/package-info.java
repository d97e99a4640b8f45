/**
 * Models written as formulas.
 *
 * <p>The text is parsed ({@code Parser}), checked ({@code NameCheck}), expanded into a graph of
 * operations ({@code Expander}), differentiated ({@code Gradient}), scheduled ({@code Tape}) and
 * run across lanes ({@code Machine}). Only the last stage touches {@code isst.simd}.
 */
@NullMarked
package isst.model.expression;

import org.jspecify.annotations.NullMarked;
