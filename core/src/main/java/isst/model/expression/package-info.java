/**
 * Models written as formulas.
 *
 * <p>The text is parsed ({@code Parser}), checked ({@code NameCheck}) and expanded into a graph
 * ({@code Expander}), to which each coordinate adds its bounds and its prior ({@code
 * ExpandedCoordinate}). {@code isst.model.graph} differentiates the graph, and {@code
 * isst.model.compiler} compiles it.
 */
@NullMarked
package isst.model.expression;

import org.jspecify.annotations.NullMarked;
